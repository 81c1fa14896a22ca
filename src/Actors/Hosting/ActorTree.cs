using Akka.Actor;

namespace ActorDecoder.Actors;

/// <summary>The decoding actors of one node under one parent, so that they fail and stop together.</summary>
internal sealed class ActorTree
{
    // A parent creates and stops its children one by one, so many small parents use all threads.
    private const int VerticesPerParent = 256;

    // Less than any actor takes, so that nothing is refused that would have fitted.
    private const long LeastBytesPerVertex = 1000;

    private readonly TaskCompletionSource<EngineException> failure = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly IActorRef root;

    public ActorTree(ActorSystem system) => root = system.ActorOf(Supervisor.Recipe(failure));

    /// <summary>Completes with the cause when any of the actors throws, or the tree is stopped.</summary>
    public Task<EngineException> Failure => failure.Task;

    /// <summary>Replaces a vertex's recipe, for tests that watch or disturb its messages.</summary>
    public Func<int, Props, Props>? WrapVertex { get; init; }

    /// <summary>Refuses more vertices than this process can hold. The collector would struggle for minutes before it gave up.</summary>
    public static void CheckRoom(int vertices, string advice)
    {
        long needed = vertices * LeastBytesPerVertex, room = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        if (needed > room)
        {
            throw new EngineException(
                $"{vertices:N0} vertex actors need more than {needed >> 20:N0} MiB, but there are {room >> 20:N0} MiB; {advice}");
        }
    }

    public async Task<IActorRef> Start(string name, Props props) =>
        (await Ask<IActorRef[]>(root, new Spawn(1, _ => (name, props))).ConfigureAwait(false))[0];

    /// <summary>Starts an actor for each vertex of a shard, and introduces each to its neighbours.</summary>
    public async Task<IActorRef[]> StartVertices(Shard shard)
    {
        var desks = new PerThread<Desk>(() => new(new(shard.Local.DegreeA, shard.Local.DegreeB), new(shard.Local.DegreeA, shard.Local.DegreeB)));
        var props = Recipes.Of(() => new VertexActor(desks)).WithMailbox(SmallMailbox.Id);
        (string, Props) Vertex(int vertex) => ($"{VertexId.Class(vertex)}-{VertexId.Point(vertex)}", WrapVertex?.Invoke(vertex, props) ?? props);

        int groups = (shard.Vertices + VerticesPerParent - 1) / VerticesPerParent;
        var parents =
            await Ask<IActorRef[]>(root, new Spawn(groups, group => ($"vertices-{group}", Supervisor.Recipe(failure)))).ConfigureAwait(false);
        var children = await Task.WhenAll(parents.Select((parent, group) => Ask<IActorRef[]>(parent, new Spawn(
            Math.Min(VerticesPerParent, shard.Vertices - (group * VerticesPerParent)),
            i => Vertex(shard.FirstVertex + (group * VerticesPerParent) + i))))).ConfigureAwait(false);

        IActorRef[] vertices = [.. children.SelectMany(group => group)];
        for (int i = 0; i < vertices.Length; i++)
        {
            var byEdge = new IActorRef[shard.Edges];
            ulong leaving = 0;
            for (int edge = 0; edge < byEdge.Length; edge++)
            {
                int neighbour = shard.Neighbour(shard.FirstVertex + i, edge);
                if (shard.Holds(neighbour))
                    byEdge[edge] = vertices[neighbour - shard.FirstVertex];
                else
                    leaving |= 1UL << edge;
            }
            vertices[i].Tell(new Neighbours(shard.FirstVertex + i, byEdge, leaving));
        }
        return vertices;
    }

    /// <summary>Waits for an actor's answer, or for the failure that means it will never come.</summary>
    public async Task<TAnswer> Ask<TAnswer>(IActorRef actor, object question)
    {
        if (!Failure.IsCompleted)
        {
            var answer = actor.Ask<TAnswer>(question);
            if (await Task.WhenAny(answer, Failure).ConfigureAwait(false) == answer)
                return await answer.ConfigureAwait(false);
        }
        throw await Failure.ConfigureAwait(false);
    }

    /// <summary>Stops all the actors. Akka's own shutdown would give up on a million of them after 10 s.</summary>
    public Task Stop()
    {
        failure.TrySetResult(new EngineException("the engine was stopped"));
        return root.GracefulStop(TimeSpan.FromMinutes(5));
    }
}
