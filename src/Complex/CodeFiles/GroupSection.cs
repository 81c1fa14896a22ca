namespace ActorDecoder.Complex;

/// <summary>A group in a code file, and lists of its elements.</summary>
internal static class GroupSection
{
    private static readonly string[] Families = ["cyclic", "dihedral", "permutations", "psl2"];

    public static FiniteGroup Read(HoconValue section)
    {
        if (!section.IsObject)
        {
            throw section.Error(
                $"name the family as a key, as in group.psl2 = 11; the families are {string.Join(", ", Families)}");
        }
        var (family, value) = section.AllowOnly(Families).ExactlyOne(Families);
        return value.Blame(() => family switch
        {
            "cyclic" => FiniteGroup.Cyclic(value.IsList ? value.Ints() : [value.Int()]),
            "dihedral" => FiniteGroup.Dihedral(value.Int()),
            "permutations" => FiniteGroup.FromPermutations(Permutations(value)),
            _ => FiniteGroup.Psl2(value.Int()),
        });
    }

    public static int[] Elements(FiniteGroup group, HoconValue list) =>
        [.. Generators(list).Select(item => item.Blame(() => group.Element(Written(item))))];

    /// <summary>Permutations of <paramref name="size"/> points, or of as many as the first one has.</summary>
    public static int[][] Permutations(HoconValue list, int? size = null) =>
        [.. Generators(list).Select(item => item.Blame(() => Permutation.Checked(item.Ints(), size ??= item.Count)))];

    private static IEnumerable<HoconValue> Generators(HoconValue list) =>
        list.Count is >= 1 and <= Limits.Degree ? list.Items()
        : throw list.Error($"the list has {list.Count} entries; it needs at least 1, and the limit is {Limits.Degree}");

    // One number, a list of them, or a matrix as a list of two rows.
    private static int[] Written(HoconValue element)
    {
        if (!element.IsList)
            return [element.Int()];
        bool isMatrix = element.Count == 2 && element.Items().All(row => row.IsList && row.Count == 2);
        return isMatrix ? [.. element.Items().SelectMany(row => row.Ints())] : element.Ints();
    }
}
