using Akka.Actor;
using Inbox = ActorDecoder.Messaging.Inbox;

namespace ActorDecoder.Actors;

/// <summary>The inbox and outbox that the vertices on one thread take turns with.</summary>
internal sealed record InboxAndOutbox(Inbox Inbox, Outbox Outbox);

/// <summary>One vertex of a graph. It waits for its mail, lets its program decide, and sends what that wrote.</summary>
internal sealed class VertexActor(PerThread<InboxAndOutbox> boxes) : UntypedActor
{
    private int vertex;
    private IActorRef?[] neighbours = [];
    private int[] farEdges = [];
    private SlotState?[] slots = [];

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case EdgeMail mail:
                var state = StateOf(mail.Slot);
                state.Add(mail);
                ActIfReady(state);
                break;
            case Wake wake:
                state = StateOf(wake.Context.Slot);
                state.Add(wake, Sender);
                ActIfReady(state);
                break;
            case Neighbours given:
                (vertex, neighbours, farEdges) = given;
                break;
            default:
                Unhandled(message);
                break;
        }
    }

    private void ActIfReady(SlotState state)
    {
        if (!state.IsReady)
            return;
        var (inbox, outbox) = boxes.Value;
        var context = state.TakeInto(inbox);
        if (state.Program is null || state.FirstTick != context.FirstTick)
        {
            state.Program = context.Programs(vertex);
            state.FirstTick = context.FirstTick;
        }

        outbox.Open(context.Step, context.Report.SumsOfThread, context.Detailed);
        bool isHolder = state.Program.Act(context.Step, inbox, outbox);
        inbox.Clear();
        var reply = outbox.Seal(neighbours.Length, isHolder, context.Arena);

        var self = Self;
        List<ArraySegment<uint>>? leaving = null;
        foreach (int edge in reply.Edges.As<int>())
        {
            if (neighbours[edge] is { } neighbour)
                neighbour.Tell(new EdgeMail(context.Slot, context.Tick + 1, farEdges[edge], outbox.Payload(edge)), self);
            else
                (leaving ??= new(reply.Edges.Count)).Add(outbox.Payload(edge));
        }
        state.Host!.Tell(new Acted(vertex, reply, leaving), self);
    }

    private SlotState StateOf(int slot)
    {
        if (slot >= slots.Length)
            Array.Resize(ref slots, slot + 1);
        return slots[slot] ??= new();
    }

    /// <summary>The vertex's program in one slot, and the messages that wait for its next step.</summary>
    private sealed class SlotState
    {
        private readonly List<EdgeMail> mail = [];
        private Wake? wake;
        private int missing;

        public IActorRef? Host { get; private set; }

        /// <summary>The batch that <see cref="Program"/> belongs to.</summary>
        public long FirstTick { get; set; }

        public IVertexProgram? Program { get; set; }

        /// <summary>Whether it was woken, and all mail for that step has come.</summary>
        public bool IsReady => wake is not null && missing <= 0;

        public void Add(EdgeMail arrived)
        {
            mail.Add(arrived);
            if (arrived.Tick == wake?.Context.Tick)
                missing--;
        }

        public void Add(Wake arrived, IActorRef host)
        {
            (wake, Host, missing) = (arrived, host, arrived.Mail);
            foreach (var early in mail)
                missing -= early.Tick == arrived.Context.Tick ? 1 : 0;
        }

        /// <summary>Fills the inbox for the step that is ready, and returns that step.</summary>
        public StepContext TakeInto(Inbox inbox)
        {
            var context = wake!.Context;
            inbox.Input = wake.Input;
            wake = null;

            // Later mail is from a neighbour that has already acted in this step. Earlier mail is left from an old batch.
            int kept = 0;
            for (int i = 0; i < mail.Count; i++)
            {
                if (mail[i].Tick == context.Tick)
                    inbox.Put(mail[i].Edge, mail[i].Payload);
                else if (mail[i].Tick > context.Tick)
                    mail[kept++] = mail[i];
            }
            mail.RemoveRange(kept, mail.Count - kept);
            return context;
        }
    }
}
