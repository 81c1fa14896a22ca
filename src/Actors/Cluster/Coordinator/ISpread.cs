namespace ActorDecoder.Actors;

/// <summary>
/// One way to share out the work. The <see cref="Membership"/> makes the first three calls, which must not wait, and the
/// engine's threads make the others.
/// </summary>
internal interface ISpread : IDisposable
{
    /// <summary>These are the workers now. Whatever depended on another is given up.</summary>
    void Regroup(IReadOnlyList<Worker> workers);

    void Receive(Worker from, WireMessage message, Traffic traffic);

    /// <summary>The vertex actors that a worker holds, and whether they are still starting.</summary>
    (int Vertices, bool Starting) ActorsOf(Worker worker);

    /// <summary>How many jobs at a time keep the workers busy.</summary>
    int Slots { get; }

    /// <summary>Runs a job, or returns false if a loss left it half done. It waits while there is no worker.</summary>
    /// <param name="job">The job.</param>
    /// <param name="direct">Whether it runs on the direct engine, which only whole shots can.</param>
    /// <param name="cancel">Gives the job up.</param>
    bool TryRun(DecodeJob job, bool direct, CancellationToken cancel);
}
