namespace ActorDecoder;

/// <summary>A binary linear code of length at most 32, for the rows or the columns of a view.</summary>
public sealed class LocalCode
{
    private uint[]? basis;
    private LocalCode? dual;

    internal LocalCode(int length, IEnumerable<uint> spanning)
    {
        CheckLength(length);
        Length = length;
        Echelon = SmallSpace.Echelon(spanning);
    }

    /// <summary>The number of coordinates.</summary>
    public int Length { get; }

    /// <summary>The number of independent codewords.</summary>
    public int Dimension => Echelon.Length;

    /// <summary>The least weight of a non-zero codeword, or <see cref="Length"/> + 1 if there is none.</summary>
    public int Distance => Dimension == 0 ? Length + 1 : Word.Weight(Basis[0]);

    /// <summary>The code of all vectors orthogonal to this one.</summary>
    public LocalCode Dual => dual ??= new LocalCode(Length, SmallSpace.Orthogonal(Echelon, Length)) { dual = this };

    /// <summary>The reduced echelon basis, bit i being coordinate i. Equal codes have equal ones.</summary>
    internal uint[] Echelon { get; }

    /// <summary>The lightest basis, by weight and then by value. It fixes the checks, so it must never change.</summary>
    internal uint[] Basis => basis ??= LightestBasis();

    /// <summary>The span of the given rows, which may be dependent.</summary>
    /// <param name="rows">Strings of 0 and 1, where character i is coordinate i.</param>
    /// <exception cref="InputException">There is no row, or the rows are not bits or differ in length.</exception>
    public static LocalCode FromGenerator(params IReadOnlyList<string> rows)
    {
        if (rows.Count == 0)
            throw new InputException("a local code needs at least one row");
        CheckLength(rows[0].Length);
        foreach (string row in rows)
        {
            if (row.Length != rows[0].Length)
            {
                throw new InputException(
                    $"the rows differ in length: \"{rows[0]}\" has {rows[0].Length} bits and another has {row.Length}");
            }
            if (row.AsSpan().ContainsAnyExcept('0', '1'))
                throw new InputException($"the row \"{row}\" may hold only 0 and 1");
        }
        return new LocalCode(rows[0].Length, rows.Select(ParseRow));
    }

    /// <summary>The vectors orthogonal to the given rows, which may be dependent.</summary>
    /// <inheritdoc cref="FromGenerator" path="/param"/>
    /// <inheritdoc cref="FromGenerator" path="/exception"/>
    public static LocalCode FromParityCheck(params IReadOnlyList<string> rows) => FromGenerator(rows).Dual;

    /// <summary>The Hamming code of length 3, 7, 15 or 31, or the extended Hamming code of length 4, 8, 16 or 32.</summary>
    /// <param name="length">The length. Column i of the parity checks is i + 1 in binary.</param>
    /// <exception cref="InputException">No Hamming code has this length.</exception>
    public static LocalCode Hamming(int length)
    {
        bool extended = BitOperations.IsPow2(length);
        int plain = extended ? length - 1 : length;
        if (plain is not (3 or 7 or 15 or 31))
        {
            throw new InputException($"a Hamming code has length 3, 7, 15 or 31, or one more if extended, not {length}; "
                + "give another code by its generator");
        }
        var checks = Enumerable.Range(0, Word.Weight(plain))
            .Select(bit => Enumerable.Range(0, plain).Aggregate(0u, (row, i) => row | ((uint)(((i + 1) >> bit) & 1) << i)));
        return new LocalCode(length, extended ? checks.Append(Word.Ones<uint>(length)) : checks).Dual;
    }

    /// <summary>The code whose one non-zero codeword is all ones.</summary>
    /// <param name="length">The length.</param>
    public static LocalCode Repetition(int length) => new(length, [Word.Ones<uint>(length)]);

    /// <summary>The parameters, as [length, dimension, distance].</summary>
    public override string ToString() => Dimension == 0 ? $"[{Length},0]" : $"[{Length},{Dimension},{Distance}]";

    internal bool Contains(uint codeword) => SmallSpace.Reduce(Echelon, codeword) == 0;

    /// <summary>A codeword as a row of a code file.</summary>
    internal string Spell(uint codeword) =>
        string.Concat(Enumerable.Range(0, Length).Select(i => Word.Has(codeword, i) ? '1' : '0'));

    /// <summary>The non-zero codewords, by weight and then by value, found as they are asked for.</summary>
    internal IEnumerable<uint> WordsByWeight()
    {
        for (int weight = 1; weight <= Length; weight++)
        {
            List<uint> found = [];
            Collect(found, weight, sum: 0, next: 0, terms: 0);
            found.Sort();
            foreach (uint codeword in found)
                yield return codeword;
        }
    }

    // Each echelon row has a bit of its own, so a codeword of weight w sums at most w of them.
    private void Collect(List<uint> found, int weight, uint sum, int next, int terms)
    {
        if (Word.Weight(sum) == weight)
            found.Add(sum);
        for (int i = next; i < Dimension && terms < weight; i++)
            Collect(found, weight, sum ^ Echelon[i], i + 1, terms + 1);
    }

    private uint[] LightestBasis()
    {
        List<uint> chosen = [];
        uint[] span = [];
        using var codewords = WordsByWeight().GetEnumerator();
        while (chosen.Count < Dimension && codewords.MoveNext())
        {
            if (SmallSpace.Reduce(span, codewords.Current) == 0)
                continue;
            chosen.Add(codewords.Current);
            span = SmallSpace.Echelon(chosen);
        }
        return [.. chosen];
    }

    private static uint ParseRow(string row)
    {
        uint bits = 0;
        for (int i = 0; i < row.Length; i++)
            bits |= row[i] == '1' ? 1u << i : 0;
        return bits;
    }

    private static void CheckLength(int length)
    {
        if (length is < 1 or > Limits.Degree)
            throw new InputException($"a local code has length {length}; it must be from 1 to {Limits.Degree}");
    }
}
