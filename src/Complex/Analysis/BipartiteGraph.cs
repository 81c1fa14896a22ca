namespace ActorDecoder.Complex;

/// <summary>The graph that joins g on the left to π(g) on the right, for each of some permutations π.</summary>
internal sealed class BipartiteGraph(int[][] permutations)
{
    /// <summary>The vertices on one side.</summary>
    public int Size => permutations[0].Length;

    public int Degree => permutations.Length;

    public static BipartiteGraph OfA(SquareComplex complex) =>
        new([.. Enumerable.Range(0, complex.DegreeA).Select(complex.Alpha)]);

    public static BipartiteGraph OfB(SquareComplex complex) =>
        new([.. Enumerable.Range(0, complex.DegreeB).Select(complex.Beta)]);

    public int Components()
    {
        var parts = new DisjointSets(Size);
        foreach (int[] permutation in permutations.Skip(1))
        {
            for (int g = 0; g < permutation.Length; g++)
                parts.Join(permutations[0][g], permutation[g]);
        }
        return parts.Count;
    }

    /// <summary>Replaces a vector on the right vertices by its sum over all walks to the left and back.</summary>
    public void WalkThereAndBack(double[] vector, double[] scratch)
    {
        Array.Clear(scratch);
        foreach (int[] permutation in permutations)
        {
            for (int g = 0; g < permutation.Length; g++)
                scratch[g] += vector[permutation[g]];
        }
        Array.Clear(vector);
        foreach (int[] permutation in permutations)
        {
            for (int g = 0; g < permutation.Length; g++)
                vector[permutation[g]] += scratch[g];
        }
    }
}
