using Akka.Actor;

namespace ActorDecoder.Actors;

/// <summary>
/// Props that call a constructor directly. The usual ones go through reflection, which a million actors would feel.
/// </summary>
internal static class DirectProps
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
