using Akka.Actor;

namespace ActorDecoder.Actors;

/// <summary>An order, with the routes of its epoch and the setup that it names.</summary>
internal sealed record RoutedOrder(StepOrder Order, Routes Routes, ReceivedSetup Setup);

/// <summary>
/// Stands between one host and the network. It holds a step back until all mail from other pieces has come, so a step that
/// has begun always ends, whoever is lost. Then it packs the mail that leaves.
/// </summary>
internal sealed class BorderActor(IActorRef host, Outlet coordinator) : UntypedActor
{
    // An envelope should fit one frame even if it has no zeros to leave out. Only a single payload that is larger takes several.
    private const int EnvelopeBytes = (Frame.MostBytes - 100) / (ZeroPacking.Group + 1) * ZeroPacking.Group, LabelBytes = 13;

    // Keeps the receiver's list of an envelope out of the large object heap.
    private const int MostMail = 3400;

    private readonly List<Envelope> arrived = [];
    private Sack[] sacks = [];
    private RoutedOrder? waiting, running;

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Envelope envelope:
                arrived.Add(envelope);
                break;
            case RoutedOrder order:
                waiting = order;
                break;
            case StepDone done when running is not null:
                Report(running.Order, running.Routes, done);
                running = null;
                break;
            default:
                Unhandled(message);
                return;
        }
        if (running is null && waiting is { Order: var next }
            && arrived.Count(envelope => envelope.Tick == next.Run.Tick) == next.Envelopes)
        {
            // Later envelopes are from pieces that are a step ahead. Earlier ones are left over from an old batch.
            var due = arrived.Where(envelope => envelope.Tick == next.Run.Tick);
            host.Tell(next.Run with
            {
                Programs = waiting.Setup.Form.CreateVertex,
                Arrivals = [.. due.Select(envelope => envelope.Mail)],
            });
            arrived.RemoveAll(envelope => envelope.Tick <= next.Run.Tick);
            (running, waiting) = (waiting, null);
        }
    }

    private void Report(StepOrder order, Routes routes, StepDone done)
    {
        if (sacks.Length != routes.Pieces.Length)
            sacks = [.. routes.Pieces.Select(_ => new Sack())];
        var (posted, traffic) = (new int[sacks.Length], default(Traffic));
        void Post(int piece)
        {
            if (sacks[piece].Mail.Count == 0)
                return;
            traffic += routes.Post(new Envelope(order.Epoch, order.Slot, piece, done.Tick + 1, [.. sacks[piece].Mail]));
            posted[piece]++;
            sacks[piece].Mail.Clear();
            sacks[piece].Bytes = 0;
        }

        foreach (var mail in done.Departures)
        {
            int piece = routes.Pieces.Holding(mail.Vertex), bytes = LabelBytes + (sizeof(uint) * mail.Payload.Count);
            var sack = sacks[piece];
            if (sack.Bytes + bytes > EnvelopeBytes || sack.Mail.Count == MostMail)
                Post(piece);
            sack.Mail.Add(mail);
            sack.Bytes += bytes;
        }
        for (int piece = 0; piece < sacks.Length; piece++)
            Post(piece);
        coordinator.Send(new StepResult(order.Epoch, order.Slot, order.Piece, done.Tick, done.Report, posted, traffic));
    }

    /// <summary>The next envelope for one piece.</summary>
    private sealed class Sack
    {
        public List<Crossing> Mail { get; } = [];

        public int Bytes { get; set; }
    }
}
