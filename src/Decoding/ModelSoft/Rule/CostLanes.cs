using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ActorDecoder.Decoding;

/// <summary>
/// Arithmetic on a vector of costs. A cost is log2 of the odds against a fault, as a 16-bit integer. Costs are stored in rows of
/// <see cref="Count"/>, and a row is one vector or two. The decoder uses only integers and operations that IEEE 754 rounds
/// exactly, so its answers are the same on every machine.
/// </summary>
internal static class CostLanes
{
    public const int Count = 16;

    public const int FractionBits = 6, StepsPerBit = 1 << FractionBits;

    /// <summary>The belief of a fault that takes no part in a leg, and of a gap. No rule changes it.</summary>
    public const short Frozen = short.MaxValue;

    /// <summary>The bits after the point of a factor for <see cref="Scale"/>.</summary>
    public const int FactorBits = 7;

    /// <summary>The bound on all other beliefs. It leaves room to take an opinion off without an overflow.</summary>
    private const short MostBelief = 480 * StepsPerBit;

    /// <summary>A float's bits, read as an integer, are close to its logarithm with 23 bits after the point.</summary>
    private const int FloatShift = 23 - FractionBits, BitsOfOne = 127 << 23;

    private const int UpperHalf = -1 << 16;

    /// <summary>Refuses the one setting of the runtime under which a vector is longer than a row.</summary>
    public static void RequireFittingVectors()
    {
        if (Vector<short>.Count > Count)
            throw new PlatformNotSupportedException("The soft decoder needs DOTNET_MaxVectorTBitWidth unset, or at most 256.");
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<short> Clamp(Vector<short> costs, short bound) =>
        Vector.Max(Vector.Min(costs, Vector.Create(bound)), Vector.Create((short)-bound));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<short> IsFrozen(Vector<short> beliefs) => Vector.Equals(beliefs, Vector.Create(Frozen));

    /// <summary>A bit for each lane, set where it is negative.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Negative(Vector<short> costs) => Vector<short>.Count == Vector256<short>.Count
        ? costs.AsVector256().ExtractMostSignificantBits()
        : costs.AsVector128().ExtractMostSignificantBits();

    /// <summary>The beliefs after a change, which leaves the frozen ones as they are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<short> Change(Vector<short> beliefs, Vector<short> change) =>
        Vector.ConditionalSelect(IsFrozen(beliefs), beliefs, Clamp(Vector.AddSaturate(beliefs, change), MostBelief));

    /// <summary>The products, rounded down. They are taken in two parts, so that each fits 16 bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<short> Scale(Vector<short> costs, Vector<short> factors) =>
        ((costs >> FactorBits) * factors) + (((costs & Vector.Create((short)((1 << FactorBits) - 1))) * factors) >> FactorBits);

    /// <summary>2^−cost, exact at whole bits and linear between them, which is at most 6% too much.</summary>
    public static float Odds(int cost) => BitConverter.Int32BitsToSingle(BitsOfOne - (cost << FloatShift));

    /// <summary>The upper 16 bits of each <see cref="Odds(int)"/>. Its lower bits are zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<short> PackedOdds(Vector<short> costs) =>
        Vector.Create((short)(BitsOfOne >> 16)) - (costs << (FloatShift - 16));

    /// <summary>Of the pairs of neighbouring lanes of <see cref="PackedOdds"/>, the first of each as a float.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> FirstOfPairs(Vector<short> odds) => (odds.As<short, int>() << 16).As<int, float>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<float> SecondOfPairs(Vector<short> odds) =>
        (odds.As<short, int>() & Vector.Create(UpperHalf)).As<int, float>();

    /// <summary>The costs for the first and for the second lane of each pair, from their <see cref="LogRatio"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<short> CostsOfPairs(Vector<int> first, Vector<int> second) =>
        ((first >>> 16) | (second & Vector.Create(UpperHalf))).As<int, short>() >> (FloatShift - 16);

    /// <summary>
    /// log2(top / bottom) with 23 bits after the point, by the inverse of the approximation in <see cref="Odds"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<int> LogRatio(Vector<float> top, Vector<float> bottom) => top.As<float, int>() - bottom.As<float, int>();
}
