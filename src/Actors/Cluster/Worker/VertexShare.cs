using System.Collections.Concurrent;
using Akka.Actor;

namespace ActorDecoder.Actors;

/// <summary>A worker's pieces of the graphs in use. It knows each whole graph, and has actors only for its own pieces.</summary>
/// <param name="node">The worker's number.</param>
/// <param name="setups">What the coordinator's messages name by number.</param>
/// <param name="threads">The threads that the actors share.</param>
/// <param name="coordinator">Where the results go.</param>
/// <param name="linkTo">The way to the worker with a number.</param>
internal sealed class VertexShare(int node, SetupReceiver setups, int threads, Link coordinator, Func<int, Link> linkTo)
{
    private readonly Lazy<ActorSystem> system = new(() => ActorSystem.Create("actor-decoder", AkkaSettings.Local(threads)));
    private readonly Dictionary<(int Graph, Piece Piece), PieceActors> ownPieces = [];
    private readonly ConcurrentDictionary<int, Routes> routesOfEpoch = new();

    // Starting and stopping actors takes long, and the caller must not wait. So these changes queue up here.
    private Task changes = Task.CompletedTask;

    public void Receive(WireMessage message)
    {
        switch (message)
        {
            case Place place:
                var setup = setups.Setup(place.Setup);
                Queue(() => Rearrange(place, setup));
                break;
            case RemoveGraph(var graph):
                Queue(() => StopPieces(graph, except: []));
                break;
            case SlotMessage addressed when routesOfEpoch.TryGetValue(addressed.Epoch, out var routes):
                Deliver(addressed, routes);
                break;
        }
    }

    /// <summary>Stops all actors, which can take seconds.</summary>
    public Task Stop() => Queue(async () =>
    {
        foreach (int graph in ownPieces.Keys.Select(key => key.Graph).Distinct().ToArray())
            await StopPieces(graph, except: []).ConfigureAwait(false);
        if (system.IsValueCreated)
            await system.Value.Terminate().ConfigureAwait(false);
    });

    private void Deliver(SlotMessage message, Routes routes)
    {
        var border = routes.Borders.ElementAtOrDefault(message.Piece)?.ElementAtOrDefault(message.Slot)
            ?? throw new WireException("a message is for a piece that is elsewhere");
        if (message is StepOrder order)
        {
            var task = order.Draw is { } draw ? setups.Task(draw.Task) : null;
            border.Tell(new RoutedOrder(order, routes, setups.Setup(order.Setup), task), ActorRefs.NoSender);
        }
        else
        {
            border.Tell(message, ActorRefs.NoSender);
        }
    }

    private Task Queue(Func<Task> change)
    {
        async Task ChangeOrFail(Task _)
        {
            try
            {
                await change().ConfigureAwait(false);
            }
            catch (Exception e)
            {
                coordinator.Post(WorkFailed.Of(e));
            }
        }

        changes = changes.ContinueWith(ChangeOrFail, TaskScheduler.Default).Unwrap();
        return changes;
    }

    private async Task Rearrange(Place place, ReceivedSetup setup)
    {
        ActorTree.CheckRoom(place.Pieces.Vertices(node), "spread the vertices over more workers");
        await StopPieces(place.Graph, except: place.Pieces).ConfigureAwait(false);
        var graph = setup.Form.Graph;
        if (place.Pieces.Any(piece => piece.First < 0 || piece.First > piece.End || piece.End > graph.Vertices))
            throw new WireException("the pieces do not fit the graph");

        foreach (var piece in place.Pieces.Where(piece => piece.Node == node && !ownPieces.ContainsKey((place.Graph, piece))))
        {
            var actors = new PieceActors(new ActorTree(system.Value), new IActorRef[place.Slots]);
            ownPieces[(place.Graph, piece)] = actors;
            await Start(actors, graph, piece).ConfigureAwait(false);
        }
        IActorRef[]?[] borders = [.. place.Pieces.Select(piece => ownPieces.GetValueOrDefault((place.Graph, piece))?.Borders)];
        routesOfEpoch[place.Epoch] = new(place.Graph, place.Pieces, borders, linkTo);
        coordinator.Post(new Ready(place.Epoch));
    }

    private async Task Start(PieceActors actors, VertexGraph graph, Piece piece)
    {
        var (tree, shard) = (actors.Tree, new Shard(graph, piece.First, piece.End));
        var vertices = await tree.StartVertices(shard).ConfigureAwait(false);
        foreach (int slot in Enumerable.Range(0, actors.Borders.Length))
        {
            var host = await tree.Start($"host-{slot}", () => new HostActor(slot, shard, vertices)).ConfigureAwait(false);
            actors.Borders[slot] =
                await tree.Start($"border-{slot}", () => new BorderActor(host, piece, coordinator)).ConfigureAwait(false);
        }
        _ = tree.Failure.ContinueWith(
            failure => actors.IsStopping ? default : coordinator.Post(WorkFailed.Of(failure.Result)), TaskScheduler.Default);
    }

    /// <summary>Ends a graph's epoch, and stops the actors of its pieces but for some.</summary>
    private Task StopPieces(int graph, Piece[] except)
    {
        foreach (var (epoch, _) in routesOfEpoch.Where(known => known.Value.Graph == graph))
            routesOfEpoch.TryRemove(epoch, out _);

        List<Task> stopping = [];
        foreach (var key in ownPieces.Keys.Where(key => key.Graph == graph && !except.Contains(key.Piece)).ToArray())
        {
            ownPieces.Remove(key, out var actors);
            actors!.IsStopping = true;
            stopping.Add(actors.Tree.Stop());
        }
        return Task.WhenAll(stopping);
    }

    private sealed record PieceActors(ActorTree Tree, IActorRef[] Borders)
    {
        public bool IsStopping { get; set; }
    }
}
