namespace ActorDecoder.Complex;

/// <summary>λ of a graph, and the bound that the paper needs it to meet.</summary>
internal sealed record GraphExpansion(double Lambda, double Bound, bool Connected)
{
    // Rounding must not fail a graph whose λ is exactly the bound.
    public bool MeetsBound => Connected && Lambda <= Bound + 1e-9;
}

/// <summary>How well the graphs of a complex expand.</summary>
/// <param name="A">The graph of the A-edges, against Ramanujan's 2√(Δ − 1).</param>
/// <param name="B">The graph of the B-edges, likewise.</param>
/// <param name="Squares">The graph of the squares' diagonals, against 4Δ. Both diagonals give the same λ.</param>
/// <param name="Components">The pieces of the whole complex, each of which is a code of its own.</param>
internal sealed record Expansion(GraphExpansion A, GraphExpansion B, GraphExpansion Squares, int Components)
{
    private const int FewestSteps = 64, MostSteps = 256;
    private const long EdgeVisits = 100_000_000;

    public bool Ramanujan => A.MeetsBound && B.MeetsBound;

    public static Expansion Of(SquareComplex complex)
    {
        var (a, b) = (BipartiteGraph.OfA(complex), BipartiteGraph.OfB(complex));
        int components = ComponentsOf(complex);
        var squares = Task.Run(() => Measure([a, b], 4 * Math.Sqrt(a.Degree * b.Degree), components == 1));
        return new(OfFactor(a), OfFactor(b), squares.Result, components);
    }

    private static GraphExpansion OfFactor(BipartiteGraph graph) =>
        Measure([graph], 2 * Math.Sqrt(graph.Degree - 1), graph.Components() == 1);

    // A second component repeats the eigenvalue Δ.
    private static GraphExpansion Measure(BipartiteGraph[] factors, double bound, bool connected)
    {
        if (!connected)
            return new(factors.Aggregate(1, (product, graph) => product * graph.Degree), bound, Connected: false);
        int steps = (int)Math.Clamp(EdgeVisits / factors.Sum(graph => (long)graph.Size * graph.Degree), FewestSteps, MostSteps);
        return new(Spectrum.Lambda(factors, steps), bound, Connected: true);
    }

    // Every vertex is a corner of some square, so it is enough to join the vertices of V00 that have a common neighbour.
    private static int ComponentsOf(SquareComplex complex)
    {
        var parts = new DisjointSets(complex.Size);
        for (int g = 0; g < complex.Size; g++)
        {
            parts.JoinAll(complex.NeighboursA(VertexClass.V01, g));
            parts.JoinAll(complex.NeighboursB(VertexClass.V10, g));
        }
        return parts.Count;
    }
}
