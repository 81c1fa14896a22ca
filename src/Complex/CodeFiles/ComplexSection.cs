namespace ActorDecoder.Complex;

/// <summary>A complex whose shape is known, but which is not built yet.</summary>
internal sealed record ComplexPlan(long Size, int DegreeA, int DegreeB, Func<SquareComplex> Build);

/// <summary>The <c>complex</c> section of a code file.</summary>
internal static class ComplexSection
{
    public static ComplexPlan Read(HoconValue section)
    {
        section["type"].Choice("permutations");
        var plan = Permutations(section.AllowOnly("type", "a", "b"));
        return section.Blame(() =>
        {
            Limits.CheckComplex(plan.Size, plan.DegreeA, plan.DegreeB);
            return plan;
        });
    }

    private static ComplexPlan Permutations(HoconValue section)
    {
        var (a, b) = (section["a"], section["b"]);
        int size = a.Items().FirstOrDefault()?.Count ?? 0;
        return new(size, a.Count, b.Count, () => new SquareComplex(PermutationList(a, size), PermutationList(b, size)));
    }

    private static int[][] PermutationList(HoconValue list, int size) =>
        [.. list.Items().Select(item => item.Blame(() => Permutation.Checked(item.Ints(), size)))];
}
