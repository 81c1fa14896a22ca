using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ActorDecoder.Decoding;

/// <summary>Which changes of a belief are worth a turn to the fault's other viewers.</summary>
internal static class News
{
    private const int LeastMove = 48;

    /// <summary>
    /// The belief below which a fault is suspect. It is low where speed counts: in the first rounds, which end most shots, and
    /// while a spot is shaken. It is high where OSD will go by the beliefs of faults that are nearly ruled out.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Suspect(in Order order) =>
        Costs.Bit * (order is { Leg: > 0, Kind: <= AttemptKind.Pushed } ? 9 : order.Round <= 2 ? 11 : 14);

    /// <summary>The lanes in which a fault was or is suspect, and has moved.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static CostRow Between(CostRow old, CostRow belief, int suspect) =>
        Vector256.LessThan(Vector256.Min(old, belief), Costs.Row(suspect))
        & Vector256.GreaterThanOrEqual(Vector256.Abs(belief - old), Costs.Row(LeastMove));
}
