using System.Collections.Concurrent;
using Akka.Actor;

namespace ActorDecoder.Actors;

/// <summary>Where a graph's vertices are during one epoch.</summary>
/// <param name="Number">The epoch's number, which no other epoch of any graph has.</param>
/// <param name="Pieces">The pieces.</param>
/// <param name="Workers">For each piece, its worker.</param>
/// <param name="Ended">Set when the epoch is over.</param>
internal sealed record Epoch(int Number, Piece[] Pieces, Worker[] Workers, CancellationToken Ended);

/// <summary>
/// One graph whose vertices are on the workers. Each slot's coordinator actor stays here, and steps them through a
/// <see cref="FanOutActor"/>.
/// </summary>
internal sealed class PlacedGraph : IDisposable
{
    private readonly Lock gate = new();
    private readonly int number, vertices;
    private readonly DecoderSetup setup;
    private readonly Func<int> nextEpoch;
    private readonly ActorTree tree;
    private readonly (IActorRef Coordinator, IActorRef FanOut)[] slots;
    private readonly BlockingCollection<int> idleSlots = [];
    private readonly HashSet<int> starting = [];
    private volatile TaskCompletionSource<Epoch> ready = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private CancellationTokenSource ending = new();
    private Epoch? epoch;
    private IReadOnlyList<Worker> workers = [];
    private bool disposed;

    /// <param name="number">The graph's number on the wire.</param>
    /// <param name="setup">A setup from which a worker can make the graph.</param>
    /// <param name="vertices">The number of its vertices.</param>
    /// <param name="tree">The parent of the coordinators.</param>
    /// <param name="slotCount">The batches that run at a time.</param>
    /// <param name="nextEpoch">Gives a new number for each epoch.</param>
    public PlacedGraph(int number, DecoderSetup setup, int vertices, ActorTree tree, int slotCount, Func<int> nextEpoch)
    {
        this.number = number;
        this.setup = setup;
        this.vertices = vertices;
        this.tree = tree;
        this.nextEpoch = nextEpoch;
        slots = new (IActorRef, IActorRef)[slotCount];
        foreach (int slot in Enumerable.Range(0, slotCount))
        {
            var fanOut = tree.Start($"fan-out-{slot}", () => new FanOutActor(slot)).GetAwaiter().GetResult();
            var coordinator = tree.Start($"coordinator-{slot}", () => new CoordinatorActor(fanOut)).GetAwaiter().GetResult();
            slots[slot] = (coordinator, fanOut);
            idleSlots.Add(slot);
        }
    }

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
                slots[result.Slot].FanOut.Tell(result with { Traffic = result.Traffic + traffic }, ActorRefs.NoSender);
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

    /// <summary>Runs a job, or returns false if its epoch ended first. It waits while there is no worker.</summary>
    public bool TryRun(DecodeJob job, IMessageForm form, CancellationToken cancel)
    {
        int slot = idleSlots.Take(cancel);
        try
        {
            var current = ready.Task.WaitAsync(cancel).GetAwaiter().GetResult();
            var (coordinator, fanOut) = slots[slot];
            using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancel, current.Ended);
            fanOut.Tell(new NextJob(current, job), ActorRefs.NoSender);
            using var abandon = current.Ended.Register(() =>
            {
                // The coordinator must see this before the partial report, or its schedule would go on from that.
                stop.Cancel();
                fanOut.Tell(new Abandon(), ActorRefs.NoSender);
            });
            var watched = job.Observer is { } observer
                ? job with { Observer = plan => ObserveUnless(observer, plan, stop.Token) }
                : job;
            tree.Ask<JobDone>(coordinator, new RunJob(watched, form, stop.Token)).GetAwaiter().GetResult();
            return !stop.IsCancellationRequested;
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
        tree.Stop().GetAwaiter().GetResult();
    }

    private static void ObserveUnless(Action<StepPlan> observer, StepPlan plan, CancellationToken abandoned)
    {
        if (!abandoned.IsCancellationRequested)
            observer(plan);
    }
}
