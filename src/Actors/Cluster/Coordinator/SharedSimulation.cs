using System.Collections.Concurrent;
using System.Diagnostics;

namespace ActorDecoder.Actors;

/// <summary>
/// One simulation whose shots the workers count. What they say is queued, and <see cref="Run"/> acts on it in the
/// simulation's own thread. So a slow stats file or listener only slows the giving out of ranges, and the queue holds no more
/// than the answers to those that are out.
/// </summary>
internal sealed class SharedSimulation : IDisposable
{
    private readonly SimulationTask task;
    private readonly StartCounting start;
    private readonly Ledger ledger;
    private readonly RangeDealer dealer;
    private readonly BlockingCollection<Action> events = [];
    private readonly Dictionary<int, Worker> workers = [];

    // What has been sent for this simulation since the last counts, which the next take with them.
    private Traffic uncounted;

    /// <param name="task">The task.</param>
    /// <param name="start">What each worker is told first. The task's number is filled in as it is sent.</param>
    /// <param name="ledger">Gives out ranges, and takes their counts.</param>
    public SharedSimulation(SimulationTask task, StartCounting start, Ledger ledger)
    {
        this.task = task;
        this.start = start;
        this.ledger = ledger;
        var clock = Stopwatch.StartNew();
        dealer = new RangeDealer(ledger, Give, () => clock.Elapsed);
    }

    public void Regroup(IReadOnlyList<Worker> present) => events.Add(() =>
    {
        foreach (var lost in workers.Values.Except(present).ToArray())
        {
            workers.Remove(lost.Node);
            dealer.Lost(lost.Node);
        }
        foreach (var added in present.Where(worker => workers.TryAdd(worker.Node, worker)))
            added.SendLater(() => added.Setups.Send(task, number => start with { Task = number }));
    });

    public void Receive(Worker from, CountingMessage message, Traffic traffic) => events.Add(() =>
    {
        uncounted += traffic;
        if (message is WantShots want)
            dealer.Asked(from.Node, want.Shots);
        else if (message is RangeCounted counted)
            dealer.Counted(from.Node, counted.First, WithTraffic(counted.Counts));
    });

    /// <summary>Returns when the ledger is complete, and tells the workers to stop however it ends.</summary>
    public void Run(CancellationToken cancel)
    {
        try
        {
            while (!ledger.IsComplete)
                events.Take(cancel)();
        }
        finally
        {
            foreach (var worker in workers.Values)
                worker.SendLater(() => worker.Link.Send(new StopCounting(start.Simulation)));
        }
    }

    public void Dispose() => events.Dispose();

    private void Give(int node, ShotRange range)
    {
        // The dealer may give to one lost worker before it has been told of the next.
        if (workers.TryGetValue(node, out var worker))
            uncounted += worker.Link.Post(new CountRange(start.Simulation, range));
    }

    private ShotCounts WithTraffic(ShotCounts counts)
    {
        var sum = counts.Sum;
        sum[Count.Envelopes] += uncounted.Messages;
        sum[Count.EnvelopeBytes] += uncounted.Bytes;
        uncounted = default;
        return counts with { Sum = sum };
    }
}
