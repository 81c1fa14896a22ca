using Akka.Actor;

namespace ActorDecoder.Actors;

/// <summary>
/// The coordinator's deputy on one node, for one lane. It wakes the vertices that have work, counts their replies as the
/// barrier, and sends their sums back. It sees which edges carried mail, but handles only the mail that crosses to or from another shard.
/// </summary>
internal sealed class HostActor(int lane, Shard shard, IActorRef[] vertices) : UntypedActor
{
    private readonly Roster roster = new(shard.FirstVertex, shard.Vertices);
    private readonly ReportBuilder reports = new();
    private readonly List<Call> calls = [];
    private readonly List<Crossing> departures = [];

    // What one step writes the next reads, and the barrier after that frees it, so two arenas take turns.
    private readonly WordArena[] arenas = [new(), new()];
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
            coordinator.Tell(new StepDone(tick, reports.Build()) { Departures = departures });
    }

    private void Open(RunStep run)
    {
        (coordinator, tick, detailed) = (Sender, run.Tick, run.Detailed);
        if (run.Tick == run.Batch)
            roster.Clear();
        departures.Clear();
        foreach (var envelope in run.Arrivals)
            Deliver(envelope);
        roster.Open(run.Step, run.Inputs, calls);
        awaited = calls.Count;
        var arena = arenas[(run.Tick - run.Batch) & 1];
        arena.Recycle();
        var (turn, self) = (new Turn(lane, run.Batch, run.Tick, run.Step, shard.Programs(run.Spec), arena), Self);
        foreach (var call in calls)
            vertices[call.Vertex - shard.FirstVertex].Tell(new Wake(turn, call.Mail, call.Input), self);
        calls.Clear();
    }

    private void Deliver(Crossing[] envelope)
    {
        var self = Self;
        foreach (var (vertex, edge, payload) in envelope)
        {
            roster.Expect(vertex);
            vertices[vertex - shard.FirstVertex].Tell(new EdgeMail(lane, tick, edge, payload), self);
        }
    }

    private void Count(Acted acted)
    {
        var reply = acted.Reply;
        int left = 0;
        foreach (int edge in Word.Support(reply.Edges))
        {
            int neighbour = shard.Neighbour(acted.Vertex, edge);
            if (shard.Holds(neighbour))
                roster.Expect(neighbour);
            else
                departures.Add(new(neighbour, edge, acted.Leaving![left++]));
        }
        roster.SetHolding(acted.Vertex, reply.Holding);
        reports.Add(acted.Vertex, reply, detailed);
        awaited--;
    }
}
