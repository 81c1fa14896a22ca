using System.Runtime.CompilerServices;

namespace ActorDecoder.Decoding;

/// <summary>
/// Carries words on views over the edges: each non-zero row along its A-edge, or each non-zero column along its B-edge.
/// A payload word holds the shot in its top 15 bits, then a bit that marks the upper half of a long line, then 16 squares.
/// An instance has scratch space, and so belongs to one thread.
/// </summary>
internal sealed class LineMail<T>(int degreeA, int degreeB) where T : unmanaged, IBinaryInteger<T>
{
    private const int ShotShift = 17;
    private const uint UpperHalf = 1 << 16;

    private readonly ViewLines<T> rows = ViewLines<T>.Rows(degreeA, degreeB), columns = ViewLines<T>.Columns(degreeA, degreeB);

    /// <summary>Words by shot, which <see cref="ReceiveRows"/> and <see cref="ReceiveColumns"/> add to. Drain it before the vertex sleeps.</summary>
    public SparseSum<T> Sum { get; } = new(ShotBatch.MaxShots);

    /// <summary>The shot that a payload word belongs to, and its squares of the line.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (int Shot, uint Line) Unpack(uint word) => ((int)(word >> ShotShift), (word & 0xFFFF) << (int)((word & UpperHalf) >> 12));

    /// <summary>Sends a word's rows, and returns the number of edge messages.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SendRows(Outbox outbox, int shot, T view) => Send(rows, outbox.Rows, shot, view);

    /// <summary>Sends a word's columns, and returns the number of edge messages.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int SendColumns(Outbox outbox, int shot, T view) => Send(columns, outbox.Columns, shot, view);

    public void ReceiveRows(Inbox inbox)
    {
        for (int a = 0; a < degreeA; a++)
            Receive(rows, a, inbox.Row(a));
    }

    public void ReceiveColumns(Inbox inbox)
    {
        for (int b = 0; b < degreeB; b++)
            Receive(columns, b, inbox.Column(b));
    }

    /// <summary>The middle of the way to the diagonal: what came as rows goes on as columns, for the shots that still run.</summary>
    public void Relay(Step step, Inbox inbox, Outbox outbox)
    {
        ReceiveRows(inbox);
        foreach (var (shot, view) in Sum.Drain(step.Shots))
        {
            if (step.IsRunning(shot))
                outbox.Tally(shot, 0, SendColumns(outbox, shot, view));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Send(ViewLines<T> lines, ReadOnlySpan<WordBuffer> edges, int shot, T view)
    {
        int messages = 0;
        for (; view != T.Zero; messages++)
        {
            int line = lines.LineOf(Word.Lowest(view));
            uint bits = lines.Read(view, line);
            edges[line].Add(((uint)shot << ShotShift) | (bits & 0xFFFF));
            if (bits > 0xFFFF)
                edges[line].Add(((uint)shot << ShotShift) | UpperHalf | (bits >> 16));
            view &= ~lines.Mask(line);
        }
        return messages;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Receive(ViewLines<T> lines, int line, ReadOnlySpan<uint> payload)
    {
        var sum = Sum;
        foreach (uint word in payload)
        {
            var (shot, bits) = Unpack(word);
            sum.Add(shot, lines.Place(bits, line));
        }
    }
}
