using System.Collections.Concurrent;
using Akka.Actor;

namespace ActorDecoder.Actors;

/// <summary>Where a worker's messages go in one epoch.</summary>
/// <param name="Graph">The graph that the epoch belongs to.</param>
/// <param name="Pieces">All pieces.</param>
/// <param name="Borders">For each piece of this worker, its <see cref="BorderActor"/> in each slot.</param>
/// <param name="Peers">The way to each other worker, by its number.</param>
internal sealed record Routes(int Graph, Piece[] Pieces, IActorRef[]?[] Borders, IReadOnlyDictionary<int, Outlet> Peers)
{
    public Traffic Post(Envelope envelope)
    {
        if (Borders[envelope.Piece] is not { } here)
            return Peers[Pieces[envelope.Piece].Node].Send(envelope);

        // The sender reuses its payloads' memory in a replay, while the receiver may still be ending the step that was given up.
        Crossing[] copies = [.. envelope.Mail.Select(mail => mail with { Payload = mail.Payload.ToArray() })];
        here[envelope.Slot].Tell(envelope with { Mail = copies }, ActorRefs.NoSender);
        return default;
    }
}

/// <summary>A worker's pieces of the graphs in use. It knows each whole graph, and has actors only for its own pieces.</summary>
internal sealed class VertexShare(int node, SetupReceiver setups, int threads, Outlet coordinator) : IShare
{
    private readonly Lazy<ActorSystem> system = new(() => ActorSystem.Create("actor-decoder", AkkaSettings.Local(threads)));
    private readonly Dictionary<(int Graph, Piece Piece), Held> held = [];
    private readonly ConcurrentDictionary<int, Routes> routesOfEpoch = new();

    // Starting actors takes long, and the entry actor must go on sending pulses. So changes queue up here.
    private Task changes = Task.CompletedTask;

    public void Rearrange(Place place, IReadOnlyDictionary<int, Outlet> peers)
    {
        var setup = setups[place.Setup];
        Then(async () =>
        {
            Shares.CheckRoom(place.Pieces.Vertices(node));
            await Stop(place.Graph, except: place.Pieces).ConfigureAwait(false);
            var graph = setup.Form.Graph;
            if (place.Pieces.Any(piece => piece.First < 0 || piece.First > piece.End || piece.End > graph.Vertices))
                throw new WireException("the pieces do not fit the graph");

            foreach (var piece in place.Pieces.Where(piece => piece.Node == node && !held.ContainsKey((place.Graph, piece))))
            {
                var own = held[(place.Graph, piece)] = new Held(new ActorTree(system.Value), new IActorRef[place.Slots]);
                await Start(own, new Shard(graph, piece.First, piece.End)).ConfigureAwait(false);
            }
            IActorRef[]?[] borders = [.. place.Pieces.Select(piece => held.GetValueOrDefault((place.Graph, piece))?.Borders)];
            routesOfEpoch[place.Epoch] = new(place.Graph, place.Pieces, borders, peers);
            coordinator.Send(new Ready(place.Epoch));
        });
    }

    public void Receive(WireMessage message)
    {
        if (message is RemoveGraph(var graph))
            Then(() => Stop(graph, except: []));
        if (message is not SlotMessage(var epoch, var slot, var piece) || !routesOfEpoch.TryGetValue(epoch, out var routes))
            return;
        var border = routes.Borders.ElementAtOrDefault(piece)?.ElementAtOrDefault(slot)
            ?? throw new WireException("a message is for a piece that is elsewhere");
        if (message is StepOrder order)
            border.Tell(new RoutedOrder(order, routes, setups[order.Setup]), ActorRefs.NoSender);
        else
            border.Tell(message, ActorRefs.NoSender);
    }

    public ValueTask DisposeAsync() => new(Then(async () =>
    {
        foreach (int graph in held.Keys.Select(key => key.Graph).Distinct().ToArray())
            await Stop(graph, except: []).ConfigureAwait(false);
        if (system.IsValueCreated)
            await system.Value.Terminate().ConfigureAwait(false);
    }));

    private Task Then(Func<Task> change) => changes = changes.ContinueWith(async _ =>
    {
        try
        {
            await change().ConfigureAwait(false);
        }
        catch (Exception e)
        {
            coordinator.Send(Shares.Failure(e));
        }
    }, TaskScheduler.Default).Unwrap();

    private async Task Start(Held own, Shard shard)
    {
        var tree = own.Tree;
        var vertices = await tree.StartVertices(shard).ConfigureAwait(false);
        foreach (int slot in Enumerable.Range(0, own.Borders.Length))
        {
            var host = await tree.Start($"host-{slot}", () => new HostActor(slot, shard, vertices)).ConfigureAwait(false);
            own.Borders[slot] =
                await tree.Start($"border-{slot}", () => new BorderActor(host, coordinator)).ConfigureAwait(false);
        }
        _ = tree.Failure.ContinueWith(
            failure => own.IsStopping ? default : coordinator.Send(Shares.Failure(failure.Result)), TaskScheduler.Default);
    }

    /// <summary>Ends a graph's epoch, and stops the actors of its pieces but for some.</summary>
    private Task Stop(int graph, Piece[] except)
    {
        foreach (var (epoch, _) in routesOfEpoch.Where(known => known.Value.Graph == graph))
            routesOfEpoch.TryRemove(epoch, out _);

        List<Task> stopping = [];
        foreach (var (key, own) in held.Where(each => each.Key.Graph == graph && !except.Contains(each.Key.Piece)).ToArray())
        {
            held.Remove(key);
            own.IsStopping = true;
            stopping.Add(own.Tree.Stop());
        }
        return Task.WhenAll(stopping);
    }

    private sealed record Held(ActorTree Tree, IActorRef[] Borders)
    {
        public bool IsStopping { get; set; }
    }
}
