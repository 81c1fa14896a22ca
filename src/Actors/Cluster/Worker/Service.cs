namespace ActorDecoder.Actors;

/// <summary>A worker's side of one run: from the first invitation until it is dismissed or loses the coordinator.</summary>
/// <param name="node">The worker's end of the network.</param>
/// <param name="threads">The threads that its actors share.</param>
/// <param name="decoders">The decoders that it can run.</param>
/// <param name="note">Told when the run begins.</param>
/// <param name="refused">Told of a coordinator of another version.</param>
internal sealed class Service(NodeSystem node, int threads, DecoderTable decoders, Action<string> note, Action<string> refused)
    : INodeRole
{
    private readonly TaskCompletionSource<string> ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly Dictionary<int, Inlet> inlets = [];
    private Dictionary<int, (Peer Peer, Outlet Outlet)> peers = [];
    private (Peer Peer, Outlet Outlet)? coordinator;
    private readonly SetupReceiver setups = new(decoders);
    private IShare? share;
    private TimeSpan silent, allowed, sincePulse;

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
            var peer = new Peer(greeting.Node, from);
            (coordinator, allowed) =
                ((peer, node.OutletTo(peer)), TimeSpan.FromSeconds(Vigil.LastResortFactor * greeting.SilenceSeconds));
            node.Cluster.Join(node.AddressOf(from));
            note($"Joined the run at {from}.");
        }
        return new(coordinator.Value.Peer.Node == greeting.Node ? GreetingKind.Accept : GreetingKind.Decline, node.Node, threads);
    }

    public void Received(Frame frame)
    {
        if (frame.To != node.Node || coordinator is not var (boss, outlet) || Ended.IsCompleted)
            return;
        bool fromCoordinator = frame.From == boss.Node;
        if (fromCoordinator)
            silent = TimeSpan.Zero;
        if ((fromCoordinator ? boss : peers.GetValueOrDefault(frame.From).Peer) is { } sender)
            node.Heard(sender.Endpoint);

        // Another worker's first frames can come before the coordinator has named it.
        if (!inlets.TryGetValue(frame.From, out var inlet))
            inlets[frame.From] = inlet = new();
        try
        {
            if (inlet.Take(frame) is var (message, _) && (fromCoordinator || message is Envelope))
                Handle(message, outlet);
        }
        catch (WireException e) when (fromCoordinator)
        {
            End(e.Message);
        }
        catch (WireException e)
        {
            if (peers.ContainsKey(frame.From))
                outlet.Send(new MailLost(e.Message));
        }
    }

    public void Disconnected(Endpoint from)
    {
        if (from == coordinator?.Peer.Endpoint)
            End("the connection to the coordinator closed");
    }

    public void Unanswered(Endpoint to, Exception cause) => Disconnected(to);

    public void Tick(TimeSpan passed)
    {
        if (coordinator is not var (_, outlet) || Ended.IsCompleted)
            return;
        (silent, sincePulse) = (silent + passed, sincePulse + passed);
        if (silent > allowed)
            End($"the coordinator was silent for {silent.TotalSeconds:F0} s");
        if (sincePulse < Vigil.PulseInterval)
            return;
        sincePulse = TimeSpan.Zero;
        foreach (var each in peers.Values.Select(peer => peer.Outlet).Append(outlet))
            each.Send(new Pulse());
    }

    public void Crashed(Exception cause)
    {
        coordinator?.Outlet.Send(Shares.Failure(cause));
        End(cause.Message);
    }

    private void Handle(WireMessage message, Outlet outlet)
    {
        switch (message)
        {
            case Dismiss(var cause):
                End(cause);
                break;
            case Place place:
                peers = place.Peers.Where(peer => peer.Node != node.Node).ToDictionary(
                    peer => peer.Node, peer => peers.TryGetValue(peer.Node, out var known) ? known : (peer, node.OutletTo(peer)));
                var vertices = (VertexShare)(share ??= new VertexShare(node.Node, setups, threads, outlet));
                vertices.Rearrange(place, peers.ToDictionary(peer => peer.Key, peer => peer.Value.Outlet));
                break;
            case LoadProblem load:
                setups.Add(load);
                break;
            case LoadSetup load:
                setups.Add(load);
                break;
            case DecodeShots request:
                share ??= new ShotShare(setups[request.Setup].Setup.Problem, setups, threads, outlet);
                share.Receive(request);
                break;
            case not Pulse:
                share?.Receive(message);
                break;
        }
    }

    private void End(string cause)
    {
        ended.TrySetResult($"Left the run at {coordinator?.Peer.Endpoint}: {cause}.");

        // An idle worker allocates nothing, so it would keep a large run's gigabytes from the machine until the next.
        share?.DisposeAsync().AsTask().ContinueWith(
            _ => GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true),
            TaskScheduler.Default);
        share = null;
    }
}
