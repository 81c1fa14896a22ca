using Akka.Actor;
using Akka.Remote;

namespace ActorDecoder.Actors;

/// <summary>The one actor of a node that other nodes write to. It takes only greetings from them, as plain bytes.</summary>
internal sealed class EntryActor(NodeSystem node) : UntypedActor
{
    protected override void PreStart() => Context.System.EventStream.Subscribe(Self, typeof(AssociationEvent));

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case byte[] bytes when Sender.Path.Address.HasGlobalScope && Greeting.TryRead(bytes) is { } greeting:
                node.Call(role => Answer(role.Greeted(Endpoint.Of(Sender.Path.Address), greeting)));
                break;
            case DisassociatedEvent closed:
                node.Call(role => role.Unreachable(Endpoint.Of(closed.RemoteAddress), cause: null));
                break;
            case AssociationErrorEvent error:
                node.Call(role => role.Unreachable(Endpoint.Of(error.RemoteAddress), error.Cause));
                break;
            default:
                Unhandled(message);
                break;
        }
    }

    private void Answer(Greeting? answer)
    {
        if (answer is not null)
            Sender.Tell(answer.ToBytes(), Self);
    }
}
