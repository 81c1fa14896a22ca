namespace ActorDecoder;

/// <summary>What the workers of a cluster share out.</summary>
public enum Spread
{
    /// <summary>Each worker has some of the vertex actors, and every decode crosses the network.</summary>
    Vertices,

    /// <summary>Each worker has the whole decoder, and shots of its own.</summary>
    Shots,
}

/// <summary>How a <see cref="ClusterEngine"/> uses its workers. No option changes a correction or a count of failures.</summary>
public sealed class ClusterOptions
{
    /// <summary>What the workers share out; the vertices by default.</summary>
    public Spread Spread { get; init; }

    /// <summary>Whether the workers run the direct engine in place of actors. The shots must then be spread.</summary>
    public bool Direct { get; init; }

    /// <summary>Gets a sentence on each worker that is lost or comes late, on any thread. It must return quickly.</summary>
    public Action<string>? OnNotice { get; init; }

    /// <summary>The threads of this process; one for each core by default.</summary>
    internal int? Threads { get; init; }

    /// <summary>The shots in a worker's batch, as far as its memory allows; by default its own choice.</summary>
    internal int? Batch { get; init; }
}
