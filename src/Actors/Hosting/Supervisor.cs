using Akka.Actor;

namespace ActorDecoder.Actors;

/// <summary>Asks a <see cref="Supervisor"/> for new children. It answers with their references, in the same order.</summary>
/// <param name="Count">How many.</param>
/// <param name="Child">The name and the props of each.</param>
internal sealed record Spawn(int Count, Func<int, (string Name, Props Props)> Child);

/// <summary>
/// The parent of every decoding actor. Akka would restart a child that throws, but a vertex that came back empty would
/// decode wrongly or leave the barrier waiting. So the child stops, and the run fails with its cause.
/// </summary>
internal sealed class Supervisor(TaskCompletionSource<EngineException> failure) : UntypedActor
{
    // Shares of the heap's limit. The gap between them keeps the forced collections few.
    private const double CollectAbove = 0.85, FullAbove = 0.8;

    private static readonly long HeapLimit = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    public static Props PropsFor(TaskCompletionSource<EngineException> failure) => DirectProps.Of(() => new Supervisor(failure));

    protected override SupervisorStrategy SupervisorStrategy() => new OneForOneStrategy(cause =>
    {
        var root = cause is ActorInitializationException { InnerException: { } inner } ? inner : cause;
        failure.TrySetResult(new EngineException($"the actor {Sender.Path.Name} failed: {root.Message}", root));
        return Directive.Stop;
    });

    protected override void OnReceive(object message)
    {
        if (message is not Spawn spawn)
        {
            Unhandled(message);
            return;
        }
        if (IsHeapNearlyFull())
        {
            failure.TrySetResult(new EngineException(
                $"out of memory: the actors do not fit in {HeapLimit >> 20:N0} MiB; use the direct engine, or more workers"));
            return;
        }
        var children = Enumerable.Range(0, spawn.Count).Select(spawn.Child);
        Sender.Tell(children.Select(child => Context.ActorOf(child.Props, child.Name)).ToArray());
    }

    // On a full heap Akka can neither deliver a failure nor stop an actor, so starting must give up while there is still room.
    private static bool IsHeapNearlyFull()
    {
        if (GC.GetTotalMemory(forceFullCollection: false) < CollectAbove * HeapLimit)
            return false;
        GC.Collect();
        return GC.GetTotalMemory(forceFullCollection: false) > FullAbove * HeapLimit;
    }
}
