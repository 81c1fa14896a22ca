namespace ActorDecoder.Messaging;

/// <summary>An edge between two vertices.</summary>
/// <param name="One">One vertex.</param>
/// <param name="Other">The other.</param>
/// <param name="Kind">The edge's place in <see cref="VertexGraph.EdgeKinds"/>.</param>
internal readonly record struct Edge(int One, int Other, int Kind = 0);

/// <summary>A graph given by a list of edges. Each vertex numbers its edges in the order of that list.</summary>
internal sealed class ListedGraph : VertexGraph
{
    private readonly int[] phases;
    private readonly List<(EdgeEnd FarEnd, int Kind)>[] edgesAt;

    /// <param name="phases">The phase of each vertex.</param>
    /// <param name="edgeKinds">The names of the kinds of edges.</param>
    /// <param name="edges">The edges, each once. None joins a vertex to itself.</param>
    public ListedGraph(int[] phases, IReadOnlyList<string> edgeKinds, IEnumerable<Edge> edges)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(edgeKinds.Count, EdgeCounts<int>.Kinds);
        this.phases = phases;
        EdgeKinds = edgeKinds;
        edgesAt = [.. phases.Select(_ => new List<(EdgeEnd, int)>())];
        foreach (var (one, other, kind) in edges)
        {
            ArgumentOutOfRangeException.ThrowIfEqual(one, other);
            var atOne = new EdgeEnd(one, edgesAt[one].Count);
            var atOther = new EdgeEnd(other, edgesAt[other].Count);
            edgesAt[one].Add((atOther, kind));
            edgesAt[other].Add((atOne, kind));
        }
    }

    public override int Vertices => phases.Length;

    public override IReadOnlyList<string> EdgeKinds { get; }

    public override int Degree(int vertex) => edgesAt[vertex].Count;

    public override EdgeEnd FarEnd(int vertex, int edge) => edgesAt[vertex][edge].FarEnd;

    public override int KindOf(int vertex, int edge) => edgesAt[vertex][edge].Kind;

    public override int PhaseOf(int vertex) => phases[vertex];
}
