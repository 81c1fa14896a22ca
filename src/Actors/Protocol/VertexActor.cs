using Akka.Actor;
using Inbox = ActorDecoder.Decoding.Inbox;

namespace ActorDecoder.Actors;

/// <summary>The inbox and outbox that the vertices on one thread take turns with.</summary>
internal sealed record Desk(Inbox Inbox, Outbox Outbox);

/// <summary>One vertex of the complex. It waits for its mail, lets its program decide, and sends what that wrote.</summary>
internal sealed class VertexActor(PerThread<Desk> desks) : UntypedActor
{
    private int vertex;
    private IActorRef[] neighbours = [];
    private ulong leaving;
    private Lane?[] lanes = [];

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case EdgeMail mail:
                var lane = LaneOf(mail.Lane);
                lane.Mail.Add(mail);
                ActIfReady(lane);
                break;
            case Wake wake:
                lane = LaneOf(wake.Turn.Lane);
                (lane.Wake, lane.Host) = (wake, Sender);
                ActIfReady(lane);
                break;
            case Neighbours given:
                (vertex, neighbours, leaving) = given;
                break;
            default:
                Unhandled(message);
                break;
        }
    }

    private void ActIfReady(Lane lane)
    {
        if (lane.Wake is not { Turn: var turn } wake || lane.CountMail(turn.Tick) < wake.Mail)
            return;
        var (inbox, outbox) = desks.Value;
        inbox.Input = wake.Input;
        lane.MoveMail(turn.Tick, inbox);
        lane.Wake = null;
        if (lane.Program is null || lane.Batch != turn.Batch)
            (lane.Program, lane.Batch) = (turn.Programs(VertexId.Class(vertex)), turn.Batch);

        var reply = outbox.Seal(holding: lane.Program.Act(turn.Step, inbox, outbox), turn.Arena);
        inbox.Clear();
        var self = Self;
        foreach (int edge in Word.Support(reply.Edges & ~leaving))
            neighbours[edge].Tell(new EdgeMail(turn.Lane, turn.Tick + 1, edge, outbox.Payload(edge)), self);
        lane.Host!.Tell(new Acted(vertex, reply, (reply.Edges & leaving) == 0 ? null : PayloadsOf(outbox, reply.Edges & leaving)), self);
    }

    private static ArraySegment<uint>[] PayloadsOf(Outbox outbox, ulong edges)
    {
        var payloads = new ArraySegment<uint>[Word.Weight(edges)];
        int count = 0;
        foreach (int edge in Word.Support(edges))
            payloads[count++] = outbox.Payload(edge);
        return payloads;
    }

    private Lane LaneOf(int lane)
    {
        if (lane >= lanes.Length)
            Array.Resize(ref lanes, lane + 1);
        return lanes[lane] ??= new();
    }

    /// <summary>The vertex's state in one lane.</summary>
    private sealed class Lane
    {
        public List<EdgeMail> Mail { get; } = [];

        public Wake? Wake { get; set; }

        public IActorRef? Host { get; set; }

        public long Batch { get; set; }

        public IVertexProgram? Program { get; set; }

        public int CountMail(long tick)
        {
            int count = 0;
            foreach (var mail in Mail)
                count += mail.Tick == tick ? 1 : 0;
            return count;
        }

        // Later mail is from a neighbour that has already acted in this step. Earlier mail is left over from an old batch.
        public void MoveMail(long tick, Inbox inbox)
        {
            int kept = 0;
            for (int i = 0; i < Mail.Count; i++)
            {
                if (Mail[i].Tick == tick)
                    inbox.Put(Mail[i].Edge, Mail[i].Payload);
                else if (Mail[i].Tick > tick)
                    Mail[kept++] = Mail[i];
            }
            Mail.RemoveRange(kept, Mail.Count - kept);
        }
    }
}
