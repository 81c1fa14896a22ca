using Akka.Actor;

namespace ActorDecoder.Actors;

/// <summary>Asks a <see cref="Supervisor"/> for new children. It answers with their references, in the same order.</summary>
/// <param name="Count">How many.</param>
/// <param name="Child">The name and the recipe of each.</param>
internal sealed record Spawn(int Count, Func<int, (string Name, Props Props)> Child);

/// <summary>
/// The parent of every decoding actor. Akka would restart a child that throws, but a vertex that came back empty would
/// decode wrongly or leave the barrier waiting. So the child stops, and the run fails with its cause.
/// </summary>
internal sealed class Supervisor(TaskCompletionSource<EngineException> failure) : UntypedActor
{
    public static Props Recipe(TaskCompletionSource<EngineException> failure) => Recipes.Of(() => new Supervisor(failure));

    protected override SupervisorStrategy SupervisorStrategy() => new OneForOneStrategy(cause =>
    {
        var root = cause is ActorInitializationException { InnerException: { } inner } ? inner : cause;
        failure.TrySetResult(new EngineException($"the actor {Sender.Path.Name} failed: {root.Message}", root));
        return Directive.Stop;
    });

    protected override void OnReceive(object message)
    {
        if (message is Spawn spawn)
            Sender.Tell(Enumerable.Range(0, spawn.Count).Select(spawn.Child).Select(child => Context.ActorOf(child.Props, child.Name)).ToArray());
        else
            Unhandled(message);
    }
}

/// <summary>Props that call a constructor directly. The usual ones go through reflection, which a million actors would feel.</summary>
internal static class Recipes
{
    public static Props Of<TActor>(Func<TActor> create) where TActor : ActorBase => Props.CreateBy(new Producer<TActor>(create));

    private sealed class Producer<TActor>(Func<TActor> create) : IIndirectActorProducer where TActor : ActorBase
    {
        public Type ActorType => typeof(TActor);

        public ActorBase Produce() => create();

        public void Release(ActorBase actor)
        {
        }
    }
}
