using Akka.Actor;

namespace ActorDecoder.Actors;

/// <summary>Where a worker's messages go in one epoch.</summary>
/// <param name="Epoch">The epoch.</param>
/// <param name="Pieces">All pieces.</param>
/// <param name="Borders">For each piece of this worker, its <see cref="BorderActor"/> in each lane.</param>
/// <param name="Peers">The way to each other worker, by its number.</param>
internal sealed record Routes(int Epoch, Piece[] Pieces, IActorRef[]?[] Borders, IReadOnlyDictionary<int, Outlet> Peers)
{
    public Traffic Post(Envelope envelope)
    {
        if (Borders[envelope.Piece] is not { } here)
            return Peers[Pieces[envelope.Piece].Node].Send(envelope);

        // The sender reuses its payloads' memory in a replay, while the receiver may still be ending the step that was given up.
        Crossing[] copies = [.. envelope.Mail.Select(mail => mail with { Payload = mail.Payload.ToArray() })];
        here[envelope.Lane].Tell(envelope with { Mail = copies }, ActorRefs.NoSender);
        return default;
    }
}

/// <summary>A worker's pieces of the complex. It holds their vertices and neighbour tables, and nothing of the rest.</summary>
internal sealed class VertexShare(int node, int threads, Outlet coordinator) : IShare
{
    private readonly Lazy<ActorSystem> system = new(() => ActorSystem.Create("actor-decoder", AkkaSettings.Local(threads)));
    private readonly Dictionary<Piece, Held> held = [];
    private volatile Routes? routes;

    // Starting actors takes long, and the entry actor must go on sending pulses. So changes queue up here.
    private Task changes = Task.CompletedTask;

    public void Rearrange(Place place, IReadOnlyDictionary<int, Outlet> peers) => Then(async () =>
    {
        Shares.CheckRoom(place.Pieces.Vertices(node));
        await Stop(held.Keys.Except(place.Pieces)).ConfigureAwait(false);
        Piece[] fresh = [.. place.Pieces.Where(piece => piece.Node == node && !held.ContainsKey(piece))];
        int edges = place.Local.DegreeA + place.Local.DegreeB;
        if (!fresh.Select(piece => 4L * (piece.End - piece.First) * edges)
            .SequenceEqual(place.Tables.Select(table => table.LongLength)))
            throw new WireException("the neighbour tables do not fit the pieces");
        foreach (var (piece, table) in fresh.Zip(place.Tables))
            await Start(piece, new Shard(place.Local, 4 * piece.First, table), place.Lanes).ConfigureAwait(false);

        routes = new(place.Epoch, place.Pieces, [.. place.Pieces.Select(piece => held.GetValueOrDefault(piece)?.Borders)], peers);
        coordinator.Send(new Ready(place.Epoch));
    });

    public void Receive(WireMessage message)
    {
        if (message is not LaneMessage(var epoch, var lane, var piece) || routes is not { } current || epoch != current.Epoch)
            return;
        var border = current.Borders.ElementAtOrDefault(piece)?.ElementAtOrDefault(lane)
            ?? throw new WireException("a message is for a piece that is elsewhere");
        border.Tell(message is StepOrder order ? new RoutedOrder(order, current) : message, ActorRefs.NoSender);
    }

    public ValueTask DisposeAsync() => new(Then(async () =>
    {
        routes = null;
        await Stop(held.Keys).ConfigureAwait(false);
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

    private async Task Start(Piece piece, Shard shard, int lanes)
    {
        var own = held[piece] = new Held(new ActorTree(system.Value), new IActorRef[lanes]);
        var vertices = await own.Tree.StartVertices(shard).ConfigureAwait(false);
        foreach (int lane in Enumerable.Range(0, lanes))
        {
            var host = await own.Tree.Start($"host-{lane}", Recipes.Of(() => new HostActor(lane, shard, vertices)))
                .ConfigureAwait(false);
            own.Borders[lane] = await own.Tree.Start($"border-{lane}", Recipes.Of(() => new BorderActor(host, coordinator)))
                .ConfigureAwait(false);
        }
        _ = own.Tree.Failure.ContinueWith(
            failure => own.IsStopping ? default : coordinator.Send(Shares.Failure(failure.Result)), TaskScheduler.Default);
    }

    private Task Stop(IEnumerable<Piece> pieces) => Task.WhenAll(pieces.ToArray().Select(piece =>
    {
        held.Remove(piece, out var own);
        own!.IsStopping = true;
        return own.Tree.Stop();
    }));

    private sealed record Held(ActorTree Tree, IActorRef[] Borders)
    {
        public bool IsStopping { get; set; }
    }
}
