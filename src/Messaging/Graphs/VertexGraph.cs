namespace ActorDecoder.Messaging;

/// <summary>One end of an edge: a vertex, and the number that the edge has there.</summary>
internal readonly record struct EdgeEnd(int Vertex, int Edge);

/// <summary>
/// All that the runtime knows of a decoder's vertices. They are numbered from 0, and so are the edges at each of them.
/// An edge carries payloads both ways. A graph is immutable, and engines tell graphs apart by reference: they keep the
/// actors of a graph for as long as decoders hand them the same object.
/// </summary>
internal abstract class VertexGraph
{
    /// <summary>The number of vertices.</summary>
    public abstract int Vertices { get; }

    /// <summary>The names of up to three kinds of edges. Messages are counted for each kind.</summary>
    public abstract IReadOnlyList<string> EdgeKinds { get; }

    /// <summary>The number of edges at a vertex.</summary>
    public abstract int Degree(int vertex);

    /// <summary>Where an edge of a vertex leads.</summary>
    public abstract EdgeEnd FarEnd(int vertex, int edge);

    /// <summary>The kind of an edge, as its place in <see cref="EdgeKinds"/>.</summary>
    public abstract int KindOf(int vertex, int edge);

    /// <summary>The phase of a vertex, from 0. A step can wake vertices by their phase.</summary>
    public abstract int PhaseOf(int vertex);

    /// <summary>For traces, the bits of the job's syndrome that a vertex holds, if its name does not tell.</summary>
    public virtual IReadOnlyList<int> DetectorsOf(int vertex) => [];

    /// <summary>The vertex's name in traces, of letters, digits and colons. No two vertices share one.</summary>
    public virtual string NameOf(int vertex) => $"P{PhaseOf(vertex)}:{vertex}";
}
