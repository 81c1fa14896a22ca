namespace ActorDecoder.Messaging;

/// <summary>A range of a graph's vertices that one host runs, with a table of where their edges lead.</summary>
internal sealed class Shard
{
    // The neighbours of the i-th vertex of the range stand in `neighbours` from starts[i] to before starts[i + 1].
    private readonly int[] starts, neighbours;

    /// <summary>The vertices from <paramref name="first"/> to before <paramref name="end"/>.</summary>
    public Shard(VertexGraph graph, int first, int end)
    {
        Graph = graph;
        FirstVertex = first;
        Vertices = end - first;
        starts = new int[Vertices + 1];
        for (int i = 0; i < Vertices; i++)
        {
            int degree = graph.Degree(first + i);
            starts[i + 1] = checked(starts[i] + degree);
            MostEdges = Math.Max(MostEdges, degree);
        }

        neighbours = new int[starts[Vertices]];
        for (int i = 0; i < Vertices; i++)
        {
            for (int edge = 0; edge < starts[i + 1] - starts[i]; edge++)
                neighbours[starts[i] + edge] = graph.FarEnd(first + i, edge).Vertex;
        }
    }

    public VertexGraph Graph { get; }

    public int FirstVertex { get; }

    public int Vertices { get; }

    /// <summary>The largest degree in the range.</summary>
    public int MostEdges { get; }

    public static Shard Whole(VertexGraph graph) => new(graph, 0, graph.Vertices);

    public bool Holds(int vertex) => (uint)(vertex - FirstVertex) < (uint)Vertices;

    /// <summary>The vertex at the end of each edge of a vertex of the range.</summary>
    public ReadOnlySpan<int> Neighbours(int vertex)
    {
        int start = starts[vertex - FirstVertex];
        return neighbours.AsSpan(start, starts[vertex - FirstVertex + 1] - start);
    }
}
