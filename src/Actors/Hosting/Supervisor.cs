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
        var children = Enumerable.Range(0, spawn.Count).Select(spawn.Child);
        Sender.Tell(children.Select(child => Context.ActorOf(child.Props, child.Name)).ToArray());
    }
}
