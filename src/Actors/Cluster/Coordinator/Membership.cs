using Akka.Actor;
using Akka.Cluster;

namespace ActorDecoder.Actors;

/// <summary>
/// The coordinator's side of membership. Each run founds its own Akka.Cluster and invites the workers into it. So there are
/// no seed nodes and no split brain: the side with the coordinator goes on, and all others leave and wait for an invitation.
/// </summary>
/// <param name="node">The coordinator's end of the network.</param>
/// <param name="plan">The workers, and the limits on waiting.</param>
/// <param name="createSpread">Called once, with the workers that the run starts with.</param>
/// <param name="note">Told of each loss and each latecomer.</param>
internal sealed class Membership(NodeSystem node, ClusterPlan plan, Func<IReadOnlyList<Worker>, ISpread> createSpread,
    Action<string> note) : INodeRole
{
    private static readonly TimeSpan FirstInvitations = TimeSpan.FromMilliseconds(200),
        LaterInvitations = TimeSpan.FromSeconds(1);

    private readonly Seat[] seats = [.. plan.Workers.Select(endpoint => new Seat(endpoint))];
    private readonly HashSet<int> dropped = [];
    private readonly TaskCompletionSource<ISpread> started = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource<EngineException> ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private ISpread? spread;
    private TimeSpan now, nextPulse;
    private TimeSpan? firstJoined, lastLeft;

    /// <summary>Completes when the workers have gathered, or have been waited for long enough.</summary>
    public Task<ISpread> Started => started.Task;

    /// <summary>Completes with the cause when the run cannot go on.</summary>
    public Task<EngineException> Ended => ended.Task;

    /// <summary>The actor that the workers answer to.</summary>
    public IActorRef? Entry { get; set; }

    private IEnumerable<Seat> Working => seats.Where(seat => seat.HasJoined);

    public Greeting? Greeted(Endpoint from, Greeting greeting)
    {
        if (SeatAt(from) is not { IsClosed: false } seat || Ended.IsCompleted)
            return null;
        if (greeting.Version != Greeting.OwnVersion)
        {
            string cause = $"the worker {from} speaks {greeting.Version}, but this program speaks {Greeting.OwnVersion}";
            Close(from, cause);
            if (spread is null)
                End(new EngineException(cause));
            else
                note($"{cause}; going on without it.");
        }
        else if (greeting.Kind == GreetingKind.Decline && seat.Worker is null)
        {
            seat.Trouble = "busy with another run";
        }
        else if (greeting.Kind == GreetingKind.Accept && seat.Worker?.Node != greeting.Node && !dropped.Contains(greeting.Node))
        {
            Drop(seat, "it started anew");
            var peer = new Peer(greeting.Node, from);
            seat.Take(new Worker(peer, Math.Max(1, greeting.Threads), node.OutletTo(peer)),
                now + (Vigil.LastResortFactor * plan.Silence));
        }
        return null;
    }

    public void Received(Frame frame)
    {
        if (frame.To != node.Node || Array.Find(seats, seat => seat.Worker?.Node == frame.From) is not { } seat)
            return;
        seat.Signs.Silent = TimeSpan.Zero;

        // Until it has joined, the address may still belong to its predecessor, whom Akka must find unreachable.
        if (seat.HasJoined)
            node.Heard(seat.Endpoint);
        try
        {
            if (seat.Inlet.Take(frame) is var (message, traffic))
                Handle(seat, message, traffic);
        }
        catch (WireException e)
        {
            Drop(seat, e.Message);
        }
    }

    public void Disconnected(Endpoint from)
    {
        if (SeatAt(from) is { } seat)
            Drop(seat, "the connection closed");
    }

    public void Unanswered(Endpoint to, Exception cause)
    {
        if (SeatAt(to) is { Worker: null, IsClosed: false } seat)
            seat.Blame(cause);
    }

    public void Tick(TimeSpan passed)
    {
        if (Ended.IsCompleted)
            return;
        now += passed;
        Invite();
        Admit();
        Watch(passed);
        if (spread is null)
            Gather();
        else if (Working.Any())
            lastLeft = null;
        else if (now > (lastLeft ??= now) + plan.Grace || seats.All(seat => seat.IsClosed))
            End(new EngineException($"no worker is left: {List(seats)}"));
    }

    public void Crashed(Exception cause) =>
        End(cause as EngineException ?? new EngineException($"the cluster failed: {cause.Message}", cause));

    /// <summary>No worker can come at this address any more.</summary>
    public void Close(Endpoint endpoint, string cause)
    {
        if (SeatAt(endpoint) is not { } seat)
            return;
        (seat.IsClosed, seat.Trouble) = (true, cause);
        Drop(seat, cause);
    }

    /// <summary>Ends the run, and frees the workers for the next.</summary>
    public void End(EngineException cause)
    {
        foreach (var seat in seats)
        {
            seat.Worker?.Outlet.Send(new Dismiss("the run has ended"));
            seat.Vacate(cause.Message, now);
        }
        ended.TrySetResult(cause);
        spread?.Regroup([]);
    }

    private static string List(IEnumerable<Seat> some) => string.Join(", ", some);

    private Seat? SeatAt(Endpoint endpoint) => Array.Find(seats, seat => seat.Endpoint == endpoint);

    private void Handle(Seat seat, WireMessage message, Traffic traffic)
    {
        switch (message)
        {
            case WorkFailed(var cause):
                End(new EngineException($"the worker {seat.Endpoint} failed: {cause}"));
                break;
            case MailLost(var cause):
                note($"Mail to the worker {seat.Endpoint} was lost ({cause}); replaying the unfinished batches.");
                Regroup();
                break;
            case not Pulse when seat.HasJoined:
                spread?.Receive(seat.Worker!, message, traffic);
                break;
        }
    }

    private void Invite()
    {
        foreach (var seat in seats.Where(seat =>
            seat is { Worker: null, IsClosed: false } && now >= seat.Due && Entry is not null))
        {
            seat.Due = now + (spread is null ? FirstInvitations : LaterInvitations);
            node.EntryOf(seat.Endpoint).Tell(
                new Greeting(GreetingKind.Invite, node.Node, SilenceSeconds: (int)plan.Silence.TotalSeconds).ToBytes(), Entry);
        }
    }

    private void Admit()
    {
        foreach (var member in node.Cluster.State.Members.Where(member => member.Status != MemberStatus.Down))
        {
            if (dropped.Contains(member.UniqueAddress.Uid))
            {
                node.Cluster.Down(member.Address);
            }
            else if (Array.Find(seats, seat => seat.Worker?.Node == member.UniqueAddress.Uid) is { HasJoined: false } seat)
            {
                (seat.HasJoined, firstJoined) = (true, firstJoined ?? now);
                if (spread is not null)
                    note($"The worker {seat.Endpoint} has joined; going on with {Working.Count()} of {seats.Length}.");
                Regroup();
            }
        }
        foreach (var seat in seats.Where(seat => seat is { Worker: not null, HasJoined: false } && now > seat.Due))
            Drop(seat, seat.Trouble);
    }

    private void Watch(TimeSpan passed)
    {
        if (now >= nextPulse)
        {
            nextPulse = now + Vigil.PulseInterval;
            foreach (var seat in seats)
                seat.Worker?.Outlet.Send(new Pulse());
        }
        Seat[] working = [.. Working];
        var unreachable = node.Cluster.State.Unreachable.Select(member => member.UniqueAddress.Uid).ToHashSet();
        foreach (var seat in working)
        {
            var (vertices, starting) = spread?.Burden(seat.Worker!) ?? (0, true);
            seat.Signs.Allowed = Vigil.Allowance(plan.Silence, vertices, starting);
            seat.Signs.Silent += passed;
            seat.Signs.Unreachable = unreachable.Contains(seat.Worker!.Node) ? seat.Signs.Unreachable + passed : TimeSpan.Zero;
        }
        foreach (var (signs, cause) in Vigil.Lost([.. working.Select(seat => seat.Signs)]))
            Drop(working.First(seat => seat.Signs == signs), cause);
    }

    private void Gather()
    {
        Seat[] missing = [.. seats.Except(Working)];
        bool anyone = missing.Length < seats.Length;
        if (!missing.All(seat => seat.IsClosed) && (anyone ? now < firstJoined + plan.Grace : now < plan.Wait))
            return;
        if (!anyone)
        {
            End(new EngineException($"no worker joined in {now.TotalSeconds:F0} s: {List(seats)}; "
                + "each must run `actor-decoder node` with the same cluster file and certificate"));
            return;
        }
        if (missing.Length > 0)
            note($"Starting with {seats.Length - missing.Length} of {seats.Length} workers, without {List(missing)}.");
        spread = createSpread([.. Working.Select(seat => seat.Worker!)]);
        Regroup();
        started.SetResult(spread);
    }

    private void Drop(Seat seat, string cause)
    {
        if (seat.Worker is not { } worker)
            return;
        bool hadWork = seat.HasJoined && spread is not null;
        dropped.Add(worker.Node);
        worker.Outlet.Send(new Dismiss($"the coordinator dropped this worker: {cause}"));
        seat.Vacate(cause, now);
        if (!hadWork)
            return;
        note($"Lost the worker {seat}" + (Working.Any() ? $"; going on with {Working.Count()} of {seats.Length}." : "."));
        Regroup();
    }

    private void Regroup() => spread?.Regroup([.. Working.Select(seat => seat.Worker!)]);
}
