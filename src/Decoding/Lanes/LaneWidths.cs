using System.Runtime.Intrinsics;

namespace ActorDecoder.Decoding;

/// <summary>Which of the types that implement <see cref="ILanes{T}"/> this processor runs best.</summary>
internal static class LaneWidths
{
    /// <summary>The most 32-bit lanes that one vector instruction works on: 16, 8, 4 or 1.</summary>
    public static int Widest =>
        Vector512.IsHardwareAccelerated ? 16 : Vector256.IsHardwareAccelerated ? 8 : Vector128.IsHardwareAccelerated ? 4 : 1;
}
