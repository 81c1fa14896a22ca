using Akka.Cluster;

namespace ActorDecoder.Actors;

/// <summary>
/// The coordinator's side of membership. Each run founds its own Akka.Cluster and invites the workers into it. So there are
/// no seed nodes and no split brain: the side with the coordinator goes on, and all others leave and wait for an invitation.
/// </summary>
/// <param name="node">The coordinator's end of the network.</param>
/// <param name="plan">The workers, and the limits on waiting.</param>
/// <param name="createSpread">Called once, with the workers that the run starts with.</param>
/// <param name="notify">Told of each loss and each latecomer.</param>
internal sealed class Membership(
    NodeSystem node, ClusterPlan plan, Func<IReadOnlyList<Worker>, ISpread> createSpread, Action<string> notify) : INodeRole
{
    private static readonly TimeSpan BetweenFirstInvitations = TimeSpan.FromMilliseconds(200);
    private static readonly TimeSpan BetweenLaterInvitations = TimeSpan.FromSeconds(1);

    private readonly ListedWorker[] listed = [.. plan.Workers.Select(endpoint => new ListedWorker(endpoint))];
    private readonly HashSet<int> droppedNodes = [];
    private readonly TaskCompletionSource<ISpread> started = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly TaskCompletionSource<EngineException> ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private ISpread? spread;

    // The time for which this node has been listening, and moments on that clock.
    private TimeSpan now, lastHeartbeat;
    private TimeSpan? firstJoinedAt, lastLeftAt;

    /// <summary>Completes when the workers have gathered, or have been waited for long enough.</summary>
    public Task<ISpread> Started => started.Task;

    /// <summary>Completes with the cause when the run cannot go on.</summary>
    public Task<EngineException> Ended => ended.Task;

    private ListedWorker[] Joined => Array.FindAll(listed, each => each.HasJoined);

    public Greeting? Greeted(Endpoint from, Greeting greeting)
    {
        if (At(from) is not { IsGivenUp: false } sender || Ended.IsCompleted)
            return null;
        bool isNewNode = sender.Worker?.Node != greeting.Node && !droppedNodes.Contains(greeting.Node);
        if (greeting.Version != Greeting.OwnVersion)
        {
            RefuseVersion(from, greeting.Version);
        }
        else if (greeting.Kind == GreetingKind.Decline && sender.Worker is null)
        {
            sender.Explain("busy with another run");
        }
        else if (greeting.Kind == GreetingKind.Accept && isNewNode)
        {
            Drop(sender, "it started anew");
            var peer = new Peer(greeting.Node, from);
            var worker = new Worker(peer, Math.Max(1, greeting.Threads), node.LinkTo(peer), node.Crash);
            sender.Accept(worker, joinBy: now + (LossDetector.LastResortFactor * plan.Silence));
        }
        return null;
    }

    public void Received(Link from, WireMessage message, Traffic traffic)
    {
        if (WithNode(from.Node) is not { HasJoined: true } sender)
            return;
        switch (message)
        {
            case WorkFailed(var cause):
                End(new EngineException($"the worker {sender.Endpoint} failed: {cause}"));
                break;
            case PeersSilent(var nodes):
                foreach (var peer in nodes.Select(WithNode).OfType<ListedWorker>())
                    peer.Health.MissedUntil = now + LossDetector.PeerSilence;
                break;
            default:
                spread?.Receive(sender.Worker!, message, traffic);
                break;
        }
    }

    public void LinkClosed(Link link, string cause)
    {
        if (WithNode(link.Node) is { } lost)
            Drop(lost, cause);
    }

    public void Unreachable(Endpoint endpoint, Exception? cause)
    {
        if (cause is not null && At(endpoint) is { Worker: null } absent)
            absent.Explain(ConnectionFailures.Describe(cause));
    }

    public void Tick(TimeSpan passed)
    {
        if (Ended.IsCompleted)
            return;
        now += passed;
        Invite();
        if (Array.Exists(listed, each => each is { Worker: not null, HasJoined: false }))
            Admit();
        if (now - lastHeartbeat >= LossDetector.HeartbeatInterval)
            Watch();
        if (spread is null)
            StartOnceGathered();
        else
            EndIfNoneIsLeft();
    }

    public void Crashed(Exception cause) =>
        End(cause as EngineException ?? new EngineException($"the cluster failed: {cause.Message}", cause));

    /// <summary>No worker can come at this address any more.</summary>
    public void GiveUp(Endpoint endpoint, string cause)
    {
        if (At(endpoint) is not { } gone)
            return;
        gone.GiveUp(cause);
        Drop(gone, cause);
    }

    /// <summary>Ends the run, and frees the workers for the next.</summary>
    public void End(EngineException cause)
    {
        foreach (var each in listed)
            each.Dismiss("the run has ended", cause.Message, now);
        ended.TrySetResult(cause);
        spread?.Regroup([]);
    }

    private static string List(IEnumerable<ListedWorker> some) => string.Join(", ", some);

    private ListedWorker? At(Endpoint endpoint) => Array.Find(listed, each => each.Endpoint == endpoint);

    private ListedWorker? WithNode(int number) => Array.Find(listed, each => each.Worker?.Node == number);

    // Of a worker that this process started, the trouble already has the last words.
    private string AdviceOnOutput() =>
        listed.All(each => each.IsGivenUp) ? "" : "; a worker that ends says why, such as a lack of memory, in its own output";

    private void RefuseVersion(Endpoint worker, string version)
    {
        string cause = $"the worker {worker} speaks {version}, but this program speaks {Greeting.OwnVersion}";
        GiveUp(worker, cause);
        if (spread is null)
            End(new EngineException(cause));
        else
            notify($"{cause}; going on without it.");
    }

    private void Invite()
    {
        foreach (var absent in listed)
        {
            if (absent.Worker is not null || absent.IsGivenUp || now < absent.Due)
                continue;
            absent.Due = now + (spread is null ? BetweenFirstInvitations : BetweenLaterInvitations);
            node.Greet(absent.Endpoint, new(GreetingKind.Invite, node.Node, SilenceSeconds: (int)plan.Silence.TotalSeconds));
        }
    }

    // A worker that accepted gets work once it is a member of the Akka.Cluster and its link stands.
    private void Admit()
    {
        var members = node.Cluster.State.Members.Select(member => member.UniqueAddress.Uid).ToHashSet();
        foreach (var coming in listed)
        {
            if (coming is not { Worker: { } worker, HasJoined: false })
                continue;
            if (members.Contains(worker.Node) && worker.Link.HasOpened)
            {
                coming.HasJoined = true;
                firstJoinedAt ??= now;
                if (spread is not null)
                    notify($"The worker {coming.Endpoint} has joined; going on with {Joined.Length} of {listed.Length}.");
                Regroup();
            }
            else if (now > coming.Due)
            {
                Drop(coming, coming.Trouble);
            }
        }
    }

    // Sends the heartbeats, and drops the workers that have been silent or cut off for too long.
    private void Watch()
    {
        var passed = now - lastHeartbeat;
        lastHeartbeat = now;
        foreach (var each in listed)
            each.Worker?.Link.SendHeartbeat();

        var state = node.Cluster.State;
        foreach (var member in state.Members)
        {
            if (member.Status != MemberStatus.Down && droppedNodes.Contains(member.UniqueAddress.Uid))
                node.Cluster.Down(member.Address);
        }

        var joined = Joined;
        var unreachable = state.Unreachable.Select(member => member.UniqueAddress.Uid).ToHashSet();
        foreach (var each in joined)
        {
            var (worker, health) = (each.Worker!, each.Health);
            var (vertices, starting) = spread?.ActorsOf(worker) ?? (0, true);
            health.Allowed = LossDetector.Allowance(plan.Silence, vertices, starting);
            health.Update(passed, worker.Link.TakeHeard(), isMissed: now < health.MissedUntil, unreachable.Contains(worker.Node));
        }
        foreach (var (health, cause) in LossDetector.Lost(Array.ConvertAll(joined, each => each.Health)))
            Drop(joined.First(each => each.Health == health), cause);
    }

    private void StartOnceGathered()
    {
        var joined = Joined;
        ListedWorker[] missing = [.. listed.Except(joined)];
        var waitUntil = joined.Length > 0 ? firstJoinedAt + plan.Grace : plan.Wait;
        if (now < waitUntil && !missing.All(each => each.IsGivenUp))
            return;
        if (joined.Length == 0)
        {
            End(new EngineException($"no worker joined in {now.TotalSeconds:F0} s: {List(listed)}; "
                + "each must run `actor-decoder node` with the same cluster file and certificate"));
            return;
        }
        if (missing.Length > 0)
            notify($"Starting with {joined.Length} of {listed.Length} workers, without {List(missing)}.");
        spread = createSpread([.. joined.Select(each => each.Worker!)]);
        Regroup();
        started.SetResult(spread);
    }

    private void EndIfNoneIsLeft()
    {
        if (Array.Exists(listed, each => each.HasJoined))
        {
            lastLeftAt = null;
            return;
        }
        lastLeftAt ??= now;
        if (now > lastLeftAt + plan.Grace || listed.All(each => each.IsGivenUp))
            End(new EngineException($"no worker is left: {List(listed)}{AdviceOnOutput()}"));
    }

    private void Drop(ListedWorker lost, string cause)
    {
        if (lost.Worker is not { } worker)
            return;
        bool hadWork = lost.HasJoined && spread is not null;
        droppedNodes.Add(worker.Node);
        lost.Dismiss($"the coordinator dropped this worker: {cause}", cause, now);
        if (!hadWork)
            return;
        int left = Joined.Length;
        notify($"Lost the worker {lost}" + (left > 0 ? $"; going on with {left} of {listed.Length}." : "."));
        Regroup();
    }

    private void Regroup() => spread?.Regroup([.. Joined.Select(each => each.Worker!)]);
}
