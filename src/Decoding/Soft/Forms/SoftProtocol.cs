using System.Runtime.InteropServices;

namespace ActorDecoder.Decoding;

/// <summary>
/// How the coordinator tells the vertices what to do. Each running attempt has a <i>place</i>, and <see cref="PerBlock"/>
/// places form a <i>block</i>, whose beliefs are stored and sent together.
/// <para>
/// A vertex forgets the beliefs of every place that is idle in its turn. A place therefore stays idle for a whole round
/// between two attempts, which gives every vertex such a turn, and no message has to say which attempt it belongs to.
/// </para>
/// </summary>
internal static class Places
{
    public const int PerBlock = 16;
}

/// <summary>
/// The <see cref="Step.Shared"/> of a class's turn: a mask of the running places of each block, and their orders.
/// </summary>
internal readonly ref struct TurnOrders(uint[] shared)
{
    private const int WordsPerOrder = 2;

    public int Blocks => shared.Length / (1 + (Places.PerBlock * WordsPerOrder));

    public Span<uint> Running => shared.AsSpan(0, Blocks);

    public Span<RoundOrder> OfPlace => MemoryMarshal.Cast<uint, RoundOrder>(shared.AsSpan(Blocks));

    public static uint[] Room(int blocks) => new uint[blocks * (1 + (Places.PerBlock * WordsPerOrder))];
}

/// <summary>
/// A vertex's answer when legs have ended. The step's <see cref="Step.Shared"/> has a word for each block, with a mask of the
/// places whose decisions are wanted in its low half, and of those whose beliefs are wanted in its high half.
/// </summary>
/// <param name="Place">The attempt's place.</param>
/// <param name="Square">The square that was decided to be in error, or 0.</param>
/// <param name="Subject">What is reported. The beliefs about all of the view's squares follow a report of them.</param>
internal readonly record struct SquareReport(ushort Place, byte Square, ReportSubject Subject);

internal enum ReportSubject : byte
{
    XError,
    ZError,
    Beliefs,
}

/// <summary>
/// In a <see cref="StepKind.Prepare"/> step a vertex is given the salt of each of its squares. Unless the uniform prior is all
/// there is, the usual <see cref="Prior"/> of each square follows, and then one of these for each that a shot has of its own.
/// </summary>
internal readonly record struct ShotPrior(ushort Shot, ushort Square, uint Prior);
