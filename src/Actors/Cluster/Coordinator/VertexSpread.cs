using System.Collections.Concurrent;
using Akka.Actor;

namespace ActorDecoder.Actors;

/// <summary>The workers of one epoch, as the lanes see them.</summary>
/// <param name="Epoch">The epoch.</param>
/// <param name="Pieces">The pieces.</param>
/// <param name="Outlets">For each piece, the way to its worker.</param>
/// <param name="Ended">Set when the epoch is over.</param>
internal sealed record Team(int Epoch, Piece[] Pieces, Outlet[] Outlets, CancellationToken Ended);

/// <summary>
/// Places the vertices over the workers. Each lane's coordinator actor stays here, and steps them through a
/// <see cref="FanOutActor"/>.
/// </summary>
internal sealed class VertexSpread : ISpread
{
    private readonly CodeLayout code;
    private readonly ActorSystem system;
    private readonly ActorTree tree;
    private readonly (IActorRef Coordinator, IActorRef FanOut)[] lanes;
    private readonly BlockingCollection<int> idleLanes = [];
    private readonly HashSet<int> starting = [];
    private volatile TaskCompletionSource<Team> ready = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private CancellationTokenSource ending = new();
    private Team team = new(0, [], [], default);

    public VertexSpread(QuantumCode code, int threads, IReadOnlyList<Worker> workers)
    {
        // While one lane waits for the network, another keeps the workers busy.
        int count = ActorEngine.LanesFor(code, Math.Min(Limits.Threads, workers.Min(worker => worker.Threads) + 1));
        (this.code, lanes) = (code.Layout, new (IActorRef, IActorRef)[count]);
        system = ActorSystem.Create("actor-decoder", AkkaSettings.Local(Math.Min(threads, count)));
        tree = new ActorTree(system);
        IActorRef Start(string name, Props props) => tree.Start(name, props).GetAwaiter().GetResult();
        foreach (int lane in Enumerable.Range(0, count))
        {
            var fanOut = Start($"fan-out-{lane}", Recipes.Of(() => new FanOutActor(lane)));
            lanes[lane] = (Start($"coordinator-{lane}", Recipes.Of(() => new CoordinatorActor(code.Layout, fanOut))), fanOut);
            idleLanes.Add(lane);
        }
    }

    public int Lanes => lanes.Length;

    public void Regroup(IReadOnlyList<Worker> workers)
    {
        // In this order, so that a lane that gives up does not find the old team again.
        if (ready.Task.IsCompleted)
            ready = new(TaskCreationOptions.RunContinuationsAsynchronously);
        ending.Cancel();
        ending = new();

        var before = team.Pieces;
        var pieces = workers.Count == 0
            ? [] : Placement.Next(before, [.. workers.Select(worker => worker.Node)], code.Complex.Size);
        team = new(team.Epoch + 1, pieces, [.. pieces.Select(piece => workers.First(worker => worker.Node == piece.Node).Outlet)],
            ending.Token);
        starting.Clear();
        foreach (var worker in workers)
        {
            starting.Add(worker.Node);
            worker.Outlet.Send(new Place(team.Epoch, Lanes, code.Local, [.. workers.Select(each => each.Peer)], pieces,
                [.. pieces.Except(before).Where(piece => piece.Node == worker.Node)
                    .Select(piece => Shard.Of(code, piece.First, piece.End).NeighbourTable)]));
        }
    }

    public void Receive(Worker from, WireMessage message, Traffic traffic)
    {
        if (message is StepResult result && result.Epoch == team.Epoch)
            lanes[result.Lane].FanOut.Tell(result with { Traffic = result.Traffic + traffic }, ActorRefs.NoSender);
        else if (message is Ready(var epoch) && epoch == team.Epoch && starting.Remove(from.Node) && starting.Count == 0)
            ready.SetResult(team);
    }

    public (int Vertices, bool Starting) Burden(Worker worker) =>
        (team.Pieces.Vertices(worker.Node), starting.Contains(worker.Node));

    public void WaitUntilReady(CancellationToken cancel) => ready.Task.Wait(cancel);

    public bool TryRun(DecodeJob job, CancellationToken cancel)
    {
        int lane = idleLanes.Take(cancel);
        try
        {
            var next = ready.Task;
            next.Wait(cancel);
            var (current, (coordinator, fanOut)) = (next.Result, lanes[lane]);
            using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancel, current.Ended);
            fanOut.Tell(new UseTeam(current, job.Overhead), ActorRefs.NoSender);
            using var abandon = current.Ended.Register(() =>
            {
                // The coordinator must see this before the partial report, or its schedule would go on from that.
                stop.Cancel();
                fanOut.Tell(new Abandon(), ActorRefs.NoSender);
            });
            var watched = job.Observer is { } observer
                ? job with { Observer = plan => ObserveUnless(observer, plan, stop.Token) } : job;
            tree.Ask<JobDone>(coordinator, new RunJob(watched, stop.Token)).GetAwaiter().GetResult();
            return !stop.IsCancellationRequested;
        }
        finally
        {
            idleLanes.Add(lane, CancellationToken.None);
        }
    }

    public void Dispose()
    {
        tree.Stop().GetAwaiter().GetResult();
        system.Terminate().GetAwaiter().GetResult();
        ending.Dispose();
        idleLanes.Dispose();
    }

    private static void ObserveUnless(Action<StepPlan> observer, StepPlan plan, CancellationToken abandoned)
    {
        if (!abandoned.IsCancellationRequested)
            observer(plan);
    }
}
