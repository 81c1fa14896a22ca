using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace ActorDecoder.Decoding;

/// <summary>
/// Arithmetic on 16 costs at once. A cost is log2 of the odds against a fault, as a 16-bit integer. The decoder is written
/// for vectors of 512 bits, which the runtime splits on narrower machines, and uses only integers and operations that
/// IEEE 754 rounds exactly. So its answers are the same everywhere.
/// </summary>
internal static unsafe class CostLanes
{
    public const int Count = 16;

    public const int FractionBits = 6, StepsPerBit = 1 << FractionBits;

    /// <summary>The belief of a fault that takes no part in a leg, and of a gap. No rule changes it.</summary>
    public const short Frozen = short.MaxValue;

    /// <summary>The bound on all other beliefs.</summary>
    private const int MostBelief = 500 * StepsPerBit;

    /// <summary>A float's bits, read as an integer, are close to its logarithm with 23 bits after the point.</summary>
    private const int FloatShift = 23 - FractionBits, BitsOfOne = 127 << 23;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<int> Load(short* costs)
    {
        var narrow = Vector256.Load(costs);
        return Avx512F.IsSupported
            ? Avx512F.ConvertToVector512Int32(narrow)
            : Vector512.Create(Vector256.WidenLower(narrow), Vector256.WidenUpper(narrow));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(Vector512<int> costs, short* target)
    {
        var narrow = Avx512F.IsSupported
            ? Avx512F.ConvertToVector256Int16(costs)
            : Vector256.Narrow(costs.GetLower(), costs.GetUpper());
        narrow.Store(target);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<int> Clamp(Vector512<int> costs, int bound) =>
        Vector512.Max(Vector512.Min(costs, Vector512.Create(bound)), Vector512.Create(-bound));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<int> IsFrozen(Vector512<int> beliefs) => Vector512.Equals(beliefs, Vector512.Create((int)Frozen));

    /// <summary>The beliefs after a change, which leaves the frozen ones as they are.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<int> Change(Vector512<int> beliefs, Vector512<int> change) =>
        Vector512.ConditionalSelect(IsFrozen(beliefs), beliefs, Clamp(beliefs + change, MostBelief));

    /// <summary>2^−cost, exact at whole bits and linear between them, which is at most 6% too much.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<float> Odds(Vector512<int> costs) => (Vector512.Create(BitsOfOne) - (costs << FloatShift)).AsSingle();

    /// <summary>The same for one cost.</summary>
    public static float Odds(int cost) => BitConverter.Int32BitsToSingle(BitsOfOne - (cost << FloatShift));

    /// <summary>log2(absent / present), by the inverse of the approximation in <see cref="Odds(int)"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<int> Cost(Vector512<float> absent, Vector512<float> present) =>
        (absent.AsInt32() - present.AsInt32()) >> FloatShift;
}
