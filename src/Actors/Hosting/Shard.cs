using System.Collections.Concurrent;

namespace ActorDecoder.Actors;

/// <summary>One node's share of a code: a range of vertices, where their edges lead, and the local codes.</summary>
/// <param name="local">The local codes.</param>
/// <param name="firstVertex">The first vertex of the range, a multiple of 4.</param>
/// <param name="neighbours">For each vertex of the range, the vertex at the end of each edge.</param>
internal sealed class Shard(LocalStructure local, int firstVertex, int[] neighbours)
{
    private const int KeptDecoders = 16;
    private readonly ConcurrentDictionary<VertexSpec, VertexFactory> programs = new();

    public LocalStructure Local => local;

    public int FirstVertex => firstVertex;

    public int Vertices { get; } = neighbours.Length / (local.DegreeA + local.DegreeB);

    /// <summary>For each vertex of the range, the vertex at the end of each edge.</summary>
    public int[] NeighbourTable => neighbours;

    /// <summary>The number of edges at each vertex.</summary>
    public int Edges { get; } = local.DegreeA + local.DegreeB;

    /// <summary>The share that holds all four vertices of the points from <paramref name="firstPoint"/> to before <paramref
    /// name="endPoint"/>.</summary>
    public static Shard Of(CodeLayout code, int firstPoint, int endPoint)
    {
        int edges = code.Local.DegreeA + code.Local.DegreeB;
        var neighbours = new int[4 * (endPoint - firstPoint) * edges];
        for (int i = 0; i < neighbours.Length; i++)
            neighbours[i] = code.Complex.Neighbour((4 * firstPoint) + (i / edges), i % edges);
        return new Shard(code.Local, 4 * firstPoint, neighbours);
    }

    public bool Holds(int vertex) => (uint)(vertex - firstVertex) < (uint)Vertices;

    public int Neighbour(int vertex, int edge) => neighbours[((vertex - firstVertex) * Edges) + edge];

    /// <summary>A decoder's vertex programs. They are kept, since their tables and caches take time to fill.</summary>
    public VertexFactory Programs(VertexSpec spec)
    {
        if (programs.TryGetValue(spec, out var known))
            return known;
        if (programs.Count >= KeptDecoders)
            programs.Clear();
        return programs.GetOrAdd(spec, Decoders.Vertices(local, spec));
    }
}
