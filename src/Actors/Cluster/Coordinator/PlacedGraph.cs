using System.Collections.Concurrent;

namespace ActorDecoder.Actors;

/// <summary>Where a graph's vertices are during one epoch.</summary>
/// <param name="Number">The epoch's number, which no other epoch of any graph has.</param>
/// <param name="Pieces">The pieces.</param>
/// <param name="Workers">For each piece, its worker.</param>
/// <param name="Ended">Set when the epoch is over.</param>
internal sealed record Epoch(int Number, Piece[] Pieces, Worker[] Workers, CancellationToken Ended);

/// <summary>One graph whose vertices are on the workers. The schedules of its jobs run here.</summary>
/// <param name="number">The graph's number on the wire.</param>
/// <param name="setup">A setup from which a worker can make the graph.</param>
/// <param name="vertices">The number of its vertices.</param>
/// <param name="slotCount">The batches that run at a time.</param>
/// <param name="nextEpoch">Gives a new number for each epoch.</param>
internal sealed class PlacedGraph(int number, DecoderSetup setup, int vertices, int slotCount, Func<int> nextEpoch) : IDisposable
{
    private readonly Lock gate = new();
    private readonly RemoteSteps[] slots = [.. Enumerable.Range(0, slotCount).Select(slot => new RemoteSteps(slot))];
    private readonly BlockingCollection<int> idleSlots = [.. Enumerable.Range(0, slotCount)];
    private readonly HashSet<int> starting = [];
    private volatile TaskCompletionSource<Epoch> ready = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private CancellationTokenSource ending = new();
    private Epoch? epoch;
    private IReadOnlyList<Worker> workers = [];
    private bool disposed;

    /// <summary>Starts the first epoch, unless a change of workers has already done so.</summary>
    public void PlaceOnce(Func<IReadOnlyList<Worker>> currentWorkers)
    {
        lock (gate)
        {
            if (epoch is null)
                Place(currentWorkers());
        }
    }

    /// <summary>Ends the epoch, with all jobs that run in it, and starts one on these workers.</summary>
    public void Place(IReadOnlyList<Worker> given)
    {
        lock (gate)
        {
            if (disposed)
                return;

            // In this order, so that a job that gives up does not find the old epoch again.
            if (ready.Task.IsCompleted)
                ready = new(TaskCreationOptions.RunContinuationsAsynchronously);
            ending.Cancel();
            ending = new();

            workers = given;
            int[] nodes = [.. given.Select(worker => worker.Node)];
            var pieces = given.Count == 0 ? [] : Placement.Next(epoch?.Pieces ?? [], nodes, vertices);
            Worker[] owners = [.. pieces.Select(piece => given.First(worker => worker.Node == piece.Node))];
            epoch = new(nextEpoch(), pieces, owners, ending.Token);

            starting.Clear();
            starting.UnionWith(nodes);
            var place = new Place(epoch.Number, number, Setup: 0, slots.Length, pieces);
            foreach (var worker in given)
                worker.SendLater(() => worker.Setups.Send(setup, sent => place with { Setup = sent }));
        }
    }

    /// <summary>Takes a worker's message if it is of this graph's present epoch.</summary>
    public void Receive(Worker from, WireMessage message, Traffic traffic)
    {
        lock (gate)
        {
            if (message is StepResult result && result.Epoch == epoch?.Number)
            {
                slots[result.Slot].Receive(result with { Traffic = result.Traffic + traffic });
            }
            else if (message is Ready started && started.Epoch == epoch?.Number && starting.Remove(from.Node))
            {
                if (starting.Count == 0)
                    ready.SetResult(epoch);
            }
        }
    }

    public (int Vertices, bool Starting) ActorsOf(Worker worker)
    {
        lock (gate)
            return (epoch?.Pieces.Vertices(worker.Node) ?? 0, starting.Contains(worker.Node));
    }

    /// <summary>Runs a job, or returns false if it was cancelled or its epoch ended. It waits while there is no worker.</summary>
    public bool TryRun(DecodeJob job, IEnumerable<StepPlan> schedule, CancellationToken cancel)
    {
        int slot = idleSlots.Take(cancel);
        try
        {
            var current = ready.Task.WaitAsync(cancel).GetAwaiter().GetResult();
            using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancel, current.Ended);
            return slots[slot].TryRun(job, schedule, current, stop.Token);
        }
        finally
        {
            idleSlots.Add(slot, CancellationToken.None);
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            disposed = true;
            foreach (var worker in workers)
                worker.SendLater(() => worker.Link.Send(new RemoveGraph(number)));
            ending.Dispose();
        }
    }
}
