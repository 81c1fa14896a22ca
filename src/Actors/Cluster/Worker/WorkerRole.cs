namespace ActorDecoder.Actors;

/// <summary>A worker's side of one run: from the first invitation until it is dismissed or loses the coordinator.</summary>
/// <param name="node">The worker's end of the network.</param>
/// <param name="threads">The threads that it decodes with.</param>
/// <param name="decoders">The decoders that it can run.</param>
/// <param name="notify">Told when the run begins.</param>
/// <param name="refused">Told of a coordinator of another version.</param>
internal sealed class WorkerRole(
    NodeSystem node, int threads, DecoderTable decoders, Action<string> notify, Action<string> refused) : INodeRole
{
    private readonly TaskCompletionSource<string> ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly SetupReceiver setups = new(decoders);

    // The other workers that this one exchanges mail with, and for how long each has been silent.
    private readonly Dictionary<Link, TimeSpan> peers = [];
    private Link? coordinator;
    private Endpoint? coordinatorAddress;
    private VertexShare? vertices;
    private ShotShare? shots;
    private TimeSpan coordinatorSilence, allowedSilence, sinceHeartbeat;

    /// <summary>Completes with a sentence on why.</summary>
    public Task<string> Ended => ended.Task;

    public Greeting? Greeted(Endpoint from, Greeting greeting)
    {
        if (greeting.Version != Greeting.OwnVersion)
        {
            refused($"Refused the run at {from}: it speaks {greeting.Version}, but this worker speaks {Greeting.OwnVersion}.");
            return new(GreetingKind.Decline, node.Node);
        }
        if (greeting.Kind != GreetingKind.Invite || Ended.IsCompleted)
            return null;
        if (coordinator is null)
        {
            coordinator = node.LinkFrom(greeting.Node);
            coordinatorAddress = from;
            allowedSilence = TimeSpan.FromSeconds(LossDetector.LastResortFactor * greeting.SilenceSeconds);
            node.Cluster.Join(node.AddressOf(from));
            notify($"Joined the run at {from}.");
        }
        return new(coordinator.Node == greeting.Node ? GreetingKind.Accept : GreetingKind.Decline, node.Node, threads);
    }

    public void Received(Link from, WireMessage message, Traffic traffic)
    {
        if (Ended.IsCompleted)
            return;
        if (from == coordinator)
            Obey(message, from);
        else if (message is Envelope)
            vertices?.Receive(message);
    }

    // A closed link to another worker is left to fall silent. Usually that worker has died, and the coordinator says so first.
    public void LinkClosed(Link link, string cause)
    {
        if (link == coordinator)
            End($"lost the coordinator ({cause})");
    }

    public void Unreachable(Endpoint endpoint, Exception? cause)
    {
        if (endpoint == coordinatorAddress && coordinator is { HasOpened: false })
            End("lost the coordinator before the run began");
    }

    public void Tick(TimeSpan passed)
    {
        sinceHeartbeat += passed;
        if (sinceHeartbeat < LossDetector.HeartbeatInterval)
            return;
        if (coordinator is not null && !Ended.IsCompleted)
            Watch(coordinator, sinceHeartbeat);
        sinceHeartbeat = TimeSpan.Zero;
    }

    public void Crashed(Exception cause)
    {
        coordinator?.Post(WorkFailed.Of(cause));
        End(cause.Message);
    }

    /// <summary>Leaves the run, and stops all work for it.</summary>
    public void End(string cause)
    {
        if (!ended.TrySetResult($"Left the run at {coordinatorAddress}: {cause}."))
            return;

        // An idle worker allocates nothing, so it would keep a large run's gigabytes from the machine until the next.
        if ((vertices?.Stop() ?? shots?.DisposeAsync().AsTask()) is { } stopping)
        {
            stopping.ContinueWith(
                _ => GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true),
                TaskScheduler.Default);
        }
        vertices = null;
        shots = null;
    }

    private void Obey(WireMessage message, Link link)
    {
        switch (message)
        {
            case Dismiss(var cause):
                End(cause);
                break;
            case PeerList(var all):
                LinkTo(all);
                break;
            case LoadProblem or LoadSetup or LoadTask:
                setups.Add(message);
                break;
            case DecodeShots or CountingMessage:
                shots ??= new ShotShare(setups, threads, link);
                shots.Receive(message);
                break;
            default:
                vertices ??= new VertexShare(node.Node, setups, threads, link, node.LinkFrom);
                vertices.Receive(message);
                break;
        }
    }

    // Of two workers, the one with the lower number makes the connection.
    private void LinkTo(Peer[] all)
    {
        foreach (var lost in peers.Keys.Where(link => all.All(peer => peer.Node != link.Node)).ToArray())
        {
            lost.Close();
            peers.Remove(lost);
        }
        foreach (var peer in all.Where(peer => peer.Node != node.Node))
        {
            if (peers.TryAdd(node.LinkFrom(peer.Node), TimeSpan.Zero) && node.Node < peer.Node)
                node.LinkTo(peer);
        }
    }

    // Sends the heartbeats, and acts on those that have not come.
    private void Watch(Link toCoordinator, TimeSpan passed)
    {
        toCoordinator.SendHeartbeat();
        coordinatorSilence = toCoordinator.TakeHeard() ? TimeSpan.Zero : coordinatorSilence + passed;
        if (coordinatorSilence > allowedSilence)
            End($"the coordinator was silent for {coordinatorSilence.TotalSeconds:F0} s");

        List<int> silent = [];
        foreach (var link in peers.Keys)
        {
            link.SendHeartbeat();
            peers[link] = link.TakeHeard() ? TimeSpan.Zero : peers[link] + passed;
            if (peers[link] >= LossDetector.PeerSilence)
                silent.Add(link.Node);
        }
        if (silent.Count > 0)
            toCoordinator.Post(new PeersSilent([.. silent]));
    }
}
