using Akka.Actor;

namespace ActorDecoder.Actors;

/// <summary>
/// The coordinator's deputy on one node, for one lane. It wakes the vertices that have work, counts their replies as the
/// barrier, and sends their sums back. It sees which edges carried mail, but never the mail.
/// </summary>
internal sealed class HostActor(int lane, Shard shard, IActorRef[] vertices) : UntypedActor
{
    private readonly Roster roster = new(shard.FirstVertex, shard.Vertices);
    private readonly ReportBuilder reports = new();
    private readonly List<Call> calls = [];
    private IActorRef coordinator = ActorRefs.Nobody;
    private long tick;
    private bool detailed;
    private int awaited;

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Acted acted:
                Count(acted);
                break;
            case RunStep run:
                Open(run);
                break;
            default:
                Unhandled(message);
                return;
        }
        if (awaited == 0)
            coordinator.Tell(new StepDone(tick, reports.Build()));
    }

    private void Open(RunStep run)
    {
        (coordinator, tick, detailed) = (Sender, run.Tick, run.Detailed);
        if (run.Tick == run.Batch)
            roster.Clear();
        roster.Open(run.Step, run.Inputs, calls);
        awaited = calls.Count;
        var (turn, self) = (new Turn(lane, run.Batch, run.Tick, run.Step, shard.Programs(run.Spec)), Self);
        foreach (var call in calls)
            vertices[call.Vertex - shard.FirstVertex].Tell(new Wake(turn, call.Mail, call.Input), self);
        calls.Clear();
    }

    private void Count(Acted acted)
    {
        var reply = acted.Reply;
        foreach (int edge in Word.Support(reply.Edges))
            roster.Expect(shard.Neighbour(acted.Vertex, edge));
        roster.SetHolding(acted.Vertex, reply.Holding);
        reports.Add(acted.Vertex, reply, detailed);
        awaited--;
    }
}
