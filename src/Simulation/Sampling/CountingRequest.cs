namespace ActorDecoder.Simulation;

/// <summary>What a run wants counted. It is all that a <see cref="ShotCounter"/> needs, wherever that runs.</summary>
/// <param name="Task">The task.</param>
/// <param name="ListsFailures">Whether the counts list each failed shot, for a limit on errors or for a listener.</param>
/// <param name="ListsObservables">Whether each of those comes with the observables that it got wrong.</param>
internal sealed record CountingRequest(SimulationTask Task, bool ListsFailures, bool ListsObservables = false);

/// <summary>Consecutive shots of a task.</summary>
/// <param name="First">The number of the first.</param>
/// <param name="Count">How many there are.</param>
/// <param name="MostErrors">The run ends with this many failures among them at the latest, so counting may stop there.</param>
internal readonly record struct ShotRange(long First, int Count, long MostErrors = long.MaxValue)
{
    public static ShotRange Read(WireReader reader) => new(reader.Long(), reader.Int(), reader.Long());

    public void Write(WireWriter writer)
    {
        writer.Number(First);
        writer.Number(Count);
        writer.Number(MostErrors);
    }
}

/// <summary>An engine that can have shots sampled, decoded and judged in other processes.</summary>
internal interface IRemoteSampling
{
    /// <summary>Whether it does so for this request. If not, it gets jobs to decode like any other engine.</summary>
    bool Samples(CountingRequest request);

    /// <summary>
    /// Claims ranges from the ledger and hands their counts in, until the ledger is complete or <paramref name="stop"/> is set.
    /// Every claimed range must be handed in at last; one that was lost is counted again elsewhere.
    /// </summary>
    void Sample(CountingRequest request, Ledger ledger, CancellationToken stop);
}
