using System.Collections.Concurrent;
using ActorDecoder.Actors;
using Akka.Actor;

namespace ActorDecoder;

/// <summary>
/// Runs one Akka.NET actor for each vertex of the complex, and counts their messages. The actors live until the engine
/// is disposed, and serve every decoder and both types of error.
/// </summary>
public sealed class ActorEngine : Engine
{
    // Beyond this one batch alone keeps all threads busy, and a second would only double the vertices' memory.
    private const int MostQubitsForManyLanes = 2_000_000;

    private readonly ActorSystem? ownSystem;
    private readonly ActorTree tree;
    private readonly BlockingCollection<IActorRef> idleCoordinators = new(new ConcurrentStack<IActorRef>());

    /// <summary>Starts an actor system and the vertices in it.</summary>
    /// <param name="code">The code to decode.</param>
    /// <param name="threads">The threads that the actors share; one for each core by default.</param>
    /// <exception cref="EngineException">The actors cannot fit in this process's memory.</exception>
    public ActorEngine(QuantumCode code, int? threads = null) : this(code, threads, system: null, wrapVertex: null)
    {
    }

    internal ActorEngine(QuantumCode code, int? threads, ActorSystem? system, Func<int, Props, Props>? wrapVertex) : base(code, threads)
    {
        ActorTree.CheckRoom(4 * code.Layout.Complex.Size, "use the direct engine, or spread the vertices over a cluster");
        tree = new ActorTree(system ?? (ownSystem = ActorSystem.Create("actor-decoder", AkkaSettings.Local(Threads)))) { WrapVertex = wrapVertex };
        try
        {
            StartActors().GetAwaiter().GetResult();
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    internal override int Lanes => LanesFor(Code, Threads);

    internal override bool SendsMessages => true;

    internal override int BatchSize(DecoderOptions options, double density) => BatchSizes.ForActors(Code, options, Lanes, density);

    internal override int BatchRoom(DecoderOptions options, double density) => BatchSizes.OnRequest(Code, options, Lanes, density);

    internal static int LanesFor(QuantumCode code, int threads) => code.Qubits > MostQubitsForManyLanes ? 1 : threads;

    private protected override void RunPart(DecodeJob job, CancellationToken cancel)
    {
        var coordinator = idleCoordinators.Take(cancel);
        try
        {
            tree.Ask<JobDone>(coordinator, new RunJob(job, cancel)).GetAwaiter().GetResult();
        }
        finally
        {
            idleCoordinators.Add(coordinator, CancellationToken.None);
        }
        cancel.ThrowIfCancellationRequested();
    }

    private protected override void Stop()
    {
        tree.Stop().GetAwaiter().GetResult();
        ownSystem?.Terminate().GetAwaiter().GetResult();
    }

    private async Task StartActors()
    {
        var shard = Shard.Of(Code.Layout, 0, Code.Layout.Complex.Size);
        var vertices = await tree.StartVertices(shard).ConfigureAwait(false);
        foreach (int lane in Enumerable.Range(0, Lanes))
        {
            var host = await tree.Start($"host-{lane}", Recipes.Of(() => new HostActor(lane, shard, vertices))).ConfigureAwait(false);
            idleCoordinators.Add(
                await tree.Start($"coordinator-{lane}", Recipes.Of(() => new CoordinatorActor(Code.Layout, host))).ConfigureAwait(false));
        }
    }
}
