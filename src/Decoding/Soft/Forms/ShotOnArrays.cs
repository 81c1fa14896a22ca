using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ActorDecoder.Decoding;

/// <summary>The vertices of one shot over arrays. They share one list of beliefs, whose places are the layout's faults.</summary>
internal sealed class ShotOnArrays(SoftLayout layout, Hardware hardware, ShotSearch search)
    : Surroundings([.. layout.Rest.Beliefs], hardware)
{
    private readonly SoftVertex?[] vertices = new SoftVertex?[layout.Vertices];

    // The vertices that have had a part in this shot, and those that were alerted and have not been told yet.
    private readonly ulong[] involved = new ulong[Bits.WordsFor(layout.Vertices)];
    private readonly ulong[] alerted = new ulong[Bits.WordsFor(layout.Vertices)];
    private readonly List<(int Sender, int Receiver, Note Note)> notes = [];

    // Three words for each: the receiver, the pairing and the cost.
    private readonly WordBuffer correlations = new();

    public ShotSearch Search => search;

    /// <summary>Follows the current order and the next ones, until one leaves turns waiting or none is left.</summary>
    public void Follow(IEnumerator<Order> orders, Turns turns)
    {
        do
        {
            var order = orders.Current;
            DeliverNotes();
            if (order.Duty == Duty.Turn)
            {
                if (AddTurns(order, turns))
                    return;
            }
            else if (order.OpensAttempt)
            {
                Open(order);
            }
            else
            {
                Act(order);
            }
        }
        while (orders.MoveNext());
    }

    public override void Alert(int receiver) => alerted[receiver >> 6] |= 1UL << receiver;

    public override void Flip(int place, bool isDecided)
    {
        foreach (int detector in layout.DetectorsOfFault[place])
            Involve(layout.VertexOfDetector[detector]).AddColumn(layout.BitOfDetector[detector], isDecided);
    }

    public override void Send(int sender, int receiver, in Note note) => notes.Add((sender, receiver, note));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void SendCorrelation(int receiver, int pairing, int cost)
    {
        var words = correlations.Append(3);
        (words[0], words[1], words[2]) = ((uint)receiver, (uint)pairing, (uint)cost);
    }

    public override void Report(int sender, in HomeReport report) => search.Hear(sender, report);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private SoftVertex Involve(int vertex)
    {
        involved[vertex >> 6] |= 1UL << vertex;
        return vertices[vertex] ?? Create(vertex);
    }

    private SoftVertex Create(int vertex) =>
        vertices[vertex] = new SoftVertex(layout, vertex, this, layout.Views[vertex].Cells, layout.HomeFaults(vertex).First);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DeliverNotes()
    {
        for (var words = correlations.Words.As<int>(); !words.IsEmpty; words = words[3..])
            Involve(words[0]).HearCorrelation(words[1], words[2]);
        correlations.Clear();
        foreach (ref readonly var each in CollectionsMarshal.AsSpan(notes))
            Involve(each.Receiver).Hear(each.Sender, each.Note);
        notes.Clear();
    }

    /// <returns>Whether any vertex had a turn.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool AddTurns(in Order order, Turns turns)
    {
        bool anyIsDue = false;
        var (first, end) = layout.VerticesOfPhase(order.Phase);
        for (int word = first >> 6; word << 6 < end; word++)
        {
            ulong fromFirst = word == first >> 6 ? ulong.MaxValue << first : ulong.MaxValue;
            for (ulong bits = (involved[word] | alerted[word]) & fromFirst; bits != 0; bits &= bits - 1)
            {
                int number = (word << 6) + BitOperations.TrailingZeroCount(bits);
                if (number >= end)
                    break;
                var vertex = Involve(number);
                if (Bits.Get(alerted, number))
                {
                    Bits.Flip(alerted, number);
                    vertex.Alert();
                }
                if (!vertex.IsDue(order))
                    continue;
                anyIsDue = true;
                turns.Add(vertex, order);
            }
        }
        return anyIsDue;
    }

    private void Open(in Order order)
    {
        // Copying all beliefs is some hundred times as quick for each as putting back single ones.
        bool isFew = (long)Bits.Weight(involved) * 128 < layout.Vertices;
        if (!isFew)
            layout.Rest.Beliefs.CopyTo(Beliefs, 0);
        foreach (int vertex in Bits.Support(involved))
        {
            vertices[vertex]!.Forget(order.Duty);
            foreach (int fault in isFew ? layout.Views[vertex].Cells : [])
                Beliefs[fault] = layout.Rest.Beliefs[fault];
        }
        Array.Clear(alerted);
        if (order.Duty == Duty.Begin)
            Array.Clear(involved);

        foreach (var (vertex, note) in search.Input)
            Involve(vertex).Hear(sender: -1, note);
        search.Input.Clear();
        foreach (int vertex in Bits.Support(involved))
            vertices[vertex]!.Open(order);
    }

    private void Act(in Order order)
    {
        foreach (int vertex in Bits.Support(alerted))
            Involve(vertex).Alert();
        Array.Clear(alerted);
        var (first, second) = (0, 0);
        foreach (int vertex in Bits.Support(involved))
        {
            var counts = vertices[vertex]!.Act(order);
            (first, second) = (first + counts.First, second + counts.Second);
        }
        search.Hear(new Heard(first, second, AnySent: notes.Count > 0));
    }
}
