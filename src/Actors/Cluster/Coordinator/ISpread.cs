namespace ActorDecoder.Actors;

/// <summary>What the workers share out.</summary>
internal enum Spread
{
    Vertices,
    Shots,
}

/// <summary>A worker while it serves the run.</summary>
internal sealed record Worker(Peer Peer, int Threads, Outlet Outlet)
{
    public int Node => Peer.Node;

    public SetupSender Setups { get; } = new(Outlet);
}

/// <summary>
/// One way to share out the work. The <see cref="Membership"/> makes the first three calls, and the engine's threads the others.
/// </summary>
internal interface ISpread : IDisposable
{
    /// <summary>These are the workers now. Whatever depended on another, or on mail between them, is given up.</summary>
    void Regroup(IReadOnlyList<Worker> workers);

    void Receive(Worker from, WireMessage message, Traffic traffic);

    /// <summary>The vertices that a worker holds, and whether their actors are still starting.</summary>
    (int Vertices, bool Starting) Burden(Worker worker);

    int Slots { get; }

    /// <summary>Runs a job, or returns false if a loss left it half done. It waits while there is no worker.</summary>
    bool TryRun(DecodeJob job, CancellationToken cancel);
}
