namespace ActorDecoder.Complex;

/// <summary>
/// Counts the coincidences a·g·b = a′·g·b′, where two squares have the same pair of opposite corners. Two checking
/// vertices then share both squares, and can agree on the same wrong guess. Such a g conjugates b′·b⁻¹ into a′⁻¹·a,
/// so the count needs only the conjugacy classes. For symmetric generators both diagonals have the same count.
/// </summary>
internal sealed class MixedCycles
{
    private readonly FiniteGroup group;
    private readonly DisjointSets classes;

    /// <param name="group">The group.</param>
    /// <param name="generators">Any elements that generate all of it.</param>
    public MixedCycles(FiniteGroup group, int[] generators)
    {
        (this.group, classes) = (group, new DisjointSets(group.Order));
        foreach (int generator in generators)
        {
            int inverse = group.Inverse(generator);
            for (int g = 0; g < group.Order; g++)
                classes.Join(g, group.Multiply(group.Multiply(generator, g), inverse));
        }
    }

    /// <summary>The pairs of squares that share a diagonal and no edge.</summary>
    public long Count(int[] a, int[] b)
    {
        var right = Quotients(b).ToDictionary();
        long ordered = 0;
        foreach (var (conjugacyClass, left) in Quotients(a))
        {
            // So many g conjugate one given member of the class into another.
            int centralizer = group.Order / classes.SizeOf(conjugacyClass);
            ordered += (long)left * right.GetValueOrDefault(conjugacyClass) * centralizer;
        }
        return ordered / 2;
    }

    /// <summary>How many of the quotients y⁻¹·x of distinct members lie in each conjugacy class.</summary>
    private IEnumerable<KeyValuePair<int, int>> Quotients(int[] set) =>
        set.SelectMany(x => set.Where(y => y != x).Select(y => group.Multiply(group.Inverse(y), x))).CountBy(classes.Find);
}
