using System.Runtime.CompilerServices;

namespace ActorDecoder.Decoding;

/// <summary>
/// The random factors and memory weights of one home's faults. They depend on the attempt, the leg and the fault alone, so a
/// shot's answer depends on neither its batch nor the engine.
/// </summary>
internal readonly struct RandomWeights
{
    private const int Draws = 1 << 13;

    // For each kind of attempt, in 128ths. Below a memory weight of about −0.33 beliefs swing without end, and a range that
    // is narrower than the usual one leaves spots stuck.
    private static readonly Ranges[] OfKind =
    [
        new(OfAttempt: 12, HotFactor: 144, OfLeg: 19, MiddleMemory: 32, OfMemory: 67, MostPush: 0),
        new(OfAttempt: 25, HotFactor: 128, OfLeg: 19, MiddleMemory: 32, OfMemory: 67, MostPush: 64),
        new(OfAttempt: 40, HotFactor: 128, OfLeg: 50, MiddleMemory: 12, OfMemory: 10, MostPush: 19),
        new(OfAttempt: 25, HotFactor: 128, OfLeg: 25, MiddleMemory: 12, OfMemory: 10, MostPush: 0),
        new(OfAttempt: 0, HotFactor: 160, OfLeg: 0, MiddleMemory: 0, OfMemory: 0, MostPush: 0),
    ];

    /// <summary>A ring of numbers from −1 to 1, whose start is repeated so that a row can be read from any place.</summary>
    private static readonly short[] Ring = DrawRing();

    private readonly int ofAttempt, ofLeg, ofMemory;
    private readonly short attemptRange, middleFactor = Costs.UnitFactor, legRange, middleMemory, memoryRange;

    /// <param name="order">The attempt and the leg.</param>
    /// <param name="firstFault">The home's first fault.</param>
    /// <param name="isHot">Whether the leg's draw applies. If not, only the attempt's does.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public RandomWeights(in Order order, int firstFault, bool isHot)
    {
        ulong attempt = SeededRandom.Mix((ulong)order.Attempt), leg = SeededRandom.Mix(attempt + (ulong)order.Leg + 1);
        (ofAttempt, ofLeg, ofMemory) = (firstFault + (ushort)attempt, firstFault + (ushort)leg, firstFault + (ushort)(leg >> 32));
        var ranges = OfKind[(int)order.Kind];
        attemptRange = order.Attempt == 0 ? default : ranges.OfAttempt;
        if (isHot)
            (_, middleFactor, legRange, middleMemory, memoryRange, _) = ranges;
    }

    /// <summary>
    /// What is added to the factor of a fault of the best correction, so that the attempt tries to do without it.
    /// </summary>
    public static short Push(in Order order, int fault)
    {
        byte share = (byte)SeededRandom.Mix(((ulong)order.Attempt << 32) + (ulong)fault);
        return (short)(share * OfKind[(int)order.Kind].MostPush >> 8);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public CostRow Factors(int row) =>
        Costs.Row(middleFactor) + Draw(ofAttempt, row, attemptRange) + Draw(ofLeg, row, legRange);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public CostRow Memories(int row) => Costs.Row(middleMemory) + Draw(ofMemory, row, memoryRange);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static CostRow Draw(int offset, int row, short range) =>
        (Ring.AsSpan((offset + (row * Costs.RowLength)) & (Draws - 1), Costs.RowLength).Rows()[0] * range) >> 7;

    private static short[] DrawRing()
    {
        var random = new SeededRandom(seed: 0);
        var ring = new short[Draws + Costs.RowLength];
        for (int i = 0; i < ring.Length; i++)
            ring[i] = i < Draws ? (short)(random.Below(2 * Costs.UnitFactor) - Costs.UnitFactor) : ring[i - Draws];
        return ring;
    }

    /// <summary>The middles of a hot home's factors and memory weights, and how far each draw may stray.</summary>
    private readonly record struct Ranges(
        short OfAttempt, short HotFactor, short OfLeg, short MiddleMemory, short OfMemory, short MostPush);
}
