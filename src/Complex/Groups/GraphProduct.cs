namespace ActorDecoder.Complex;

/// <summary>The product of two bipartite graphs, each given by permutations of its own points.</summary>
internal static class GraphProduct
{
    /// <summary>Point (u, v) has the number u·m_B + v. The first graph moves u, and the second moves v.</summary>
    public static SquareComplex Of(int[][] a, int[][] b)
    {
        int width = b[0].Length;
        var points = Enumerable.Range(0, a[0].Length * width);
        return new SquareComplex(
            [.. a.Select(images => points.Select(g => (images[g / width] * width) + (g % width)).ToArray())],
            [.. b.Select(images => points.Select(g => (g / width * width) + images[g % width]).ToArray())]);
    }
}
