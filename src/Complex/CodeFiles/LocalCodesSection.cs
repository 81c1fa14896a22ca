using System.Globalization;

namespace ActorDecoder.Complex;

/// <summary>The <c>local-codes</c> section of a code file, in which one code may be given by another.</summary>
internal sealed class LocalCodesSection(HoconValue section)
{
    private static readonly string[] Keys = ["a", "a0", "a1", "b", "b0", "b1"];
    private readonly Dictionary<string, LocalCode?> codes = [];

    public LocalStructure Read(int degreeA, int degreeB, Construction construction)
    {
        section.AllowOnly(Keys);
        var (a0, a1) = (Sized("a0", degreeA), Sized("a1", degreeA));
        var (b0, b1) = (Sized("b0", degreeB), Sized("b1", degreeB));
        return section.Blame(() => new LocalStructure(a0, a1, b0, b1, construction));
    }

    private LocalCode Sized(string key, int degree)
    {
        var code = Code(key);
        return code.Length == degree ? code
            : throw Definition(key).Error($"the code has length {code.Length}, but the complex has degree {degree} in {key[0]}");
    }

    // The key a stands for both a0 and a1, and b for both b0 and b1.
    private HoconValue Definition(string key) => key.Length == 1 ? section[key] : section.ExactlyOne(key[..1], key).Value;

    private LocalCode Code(string key)
    {
        var definition = Definition(key);
        if (codes.TryAdd(definition.Key, null))
            codes[definition.Key] = Build(definition);
        return codes[definition.Key] ?? throw definition.Error(
            "the code is defined by itself; give one of these codes by its name or its rows");
    }

    private LocalCode Build(HoconValue definition)
    {
        if (definition.IsList)
            throw definition.Error($"say what these rows are: {definition.Key}.generator or {definition.Key}.parity-check");
        if (!definition.IsObject)
            return Keys.Contains(definition.Text()) ? Code(definition.Text()) : definition.Blame(() => Named(definition.Text()));

        string[] forms = ["generator", "parity-check", "dual", "random"];
        var (form, value) = definition.AllowOnly(forms).ExactlyOne(forms);
        return value.Blame(() => form switch
        {
            "generator" => LocalCode.FromGenerator(Rows(value)),
            "parity-check" => LocalCode.FromParityCheck(Rows(value)),
            "dual" => Build(value).Dual,
            _ => Random(value.AllowOnly("length", "dimension", "distance", "dual-distance", "seed")),
        });
    }

    private static LocalCode Random(HoconValue wanted)
    {
        int length = wanted["length"].Int(2, Limits.Degree);
        return new RandomLocalCode(length, wanted["dimension"].Int(1, length - 1), wanted.Optional("seed")?.Long() ?? 1)
            .Find(wanted.Optional("distance")?.Int(1, length) ?? 1, wanted.Optional("dual-distance")?.Int(1, length) ?? 1);
    }

    private static LocalCode Named(string name)
    {
        string family = name.TrimEnd("0123456789".ToCharArray());
        bool sized = int.TryParse(name.AsSpan(family.Length), CultureInfo.InvariantCulture, out int length);
        return family switch
        {
            "hamming" when sized => LocalCode.Hamming(length),
            "repetition" when sized => LocalCode.Repetition(length),
            "parity" when sized => LocalCode.Repetition(length).Dual,
            _ => throw new InputException(
                $"unknown local code \"{Spelling.Shorten(name)}\"; expected hamming, repetition or parity "
                + "with a length, as in hamming7, or another key of local-codes"),
        };
    }

    // A row is a string of bits, or a list of them as NumPy prints it.
    private static string[] Rows(HoconValue rows)
    {
        if (rows.Count > Limits.LocalCodeRows)
            throw rows.Error($"a local code has at most {Limits.LocalCodeRows} rows, not {rows.Count}; a basis is enough");
        return [.. rows.Items().Select(Row)];
    }

    private static string Row(HoconValue row)
    {
        if (!row.IsList)
            return row.Text();
        if (row.Count > Limits.Degree)
            throw row.Error($"the row has {row.Count} entries; the limit is {Limits.Degree}");
        return string.Concat(row.Items().Select(bit => bit.Int(0, 1)));
    }
}
