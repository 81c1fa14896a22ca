using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace ActorDecoder.Core;

/// <summary>
/// Asks the processor for memory ahead of its use. A batch is far larger than the cache, and is read across its layout.
/// </summary>
internal static class Prefetch
{
    private const int LineBytes = 64;

    public static unsafe void Soon<T>(ReadOnlySpan<T> memory) where T : unmanaged
    {
        if (!Sse.IsSupported)
            return;
        fixed (byte* start = MemoryMarshal.AsBytes(memory))
        {
            for (int offset = 0; offset < memory.Length * sizeof(T); offset += LineBytes)
                Sse.Prefetch0(start + offset);
        }
    }
}
