using System.Diagnostics;
using Akka.Actor;
using Akka.Remote;

namespace ActorDecoder.Actors;

/// <summary>A node's side of a run: the coordinator's or a worker's. Only its <see cref="EntryActor"/> calls it.</summary>
internal interface INodeRole
{
    /// <summary>Takes a greeting, and returns the answer if there is one.</summary>
    Greeting? Greeted(Endpoint from, Greeting greeting);

    void Received(Frame frame);

    /// <summary>An open connection closed, so frames may be lost.</summary>
    void Disconnected(Endpoint from);

    /// <summary>A connection could not be opened.</summary>
    void Unanswered(Endpoint to, Exception cause);

    void Tick(TimeSpan passed);

    /// <summary>One of the other calls threw.</summary>
    void Crashed(Exception cause);
}

/// <summary>The one actor of a node that other nodes write to. It takes only plain bytes from them.</summary>
internal sealed class EntryActor(INodeRole role) : UntypedActor, IWithTimers
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(100);

    // A node that was itself paused has not been listening, and must not hold that time against the others.
    private static readonly TimeSpan LongestTick = TimeSpan.FromSeconds(1);

    private readonly Stopwatch clock = Stopwatch.StartNew();

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart()
    {
        Context.System.EventStream.Subscribe(Self, typeof(AssociationEvent));
        Self.Tell(new Due());
    }

    protected override void OnReceive(object message)
    {
        try
        {
            Dispatch(message);
        }
        catch (WireException)
        {
            // Neither a greeting nor a frame, so there is nobody to answer.
            Unhandled(message);
        }
        catch (Exception e)
        {
            role.Crashed(e);
        }
    }

    private void Dispatch(object message)
    {
        switch (message)
        {
            case byte[] bytes when !Greeting.Starts(bytes):
                role.Received(Frame.Read(bytes));
                break;
            case byte[] bytes when Sender.Path.Address.HasGlobalScope:
                if (role.Greeted(NodeSystem.EndpointOf(Sender.Path.Address), Greeting.Read(bytes)) is { } answer)
                    Sender.Tell(answer.ToBytes(), Self);
                break;
            case DisassociatedEvent closed:
                role.Disconnected(NodeSystem.EndpointOf(closed.RemoteAddress));
                break;
            case AssociationErrorEvent error:
                role.Unanswered(NodeSystem.EndpointOf(error.RemoteAddress), error.Cause);
                break;
            case Due:
                Timers.StartSingleTimer(nameof(Due), message, Interval);
                var passed = clock.Elapsed;
                clock.Restart();
                role.Tick(passed < LongestTick ? passed : LongestTick);
                break;
            case Action action:
                action();
                break;
            default:
                Unhandled(message);
                break;
        }
    }

    private sealed record Due;
}
