using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ActorDecoder.Decoding;

/// <summary>Zeroed memory that never moves and starts on a cache line, so that no vector straddles two.</summary>
internal readonly unsafe struct AlignedArray<T> where T : unmanaged
{
    private const int Alignment = 64;

    // Pinned, and kept alive by this field.
    private readonly byte[] block;
    private readonly int length;

    public AlignedArray(int length)
    {
        this.length = length;
        block = GC.AllocateArray<byte>((length * sizeof(T)) + Alignment, pinned: true);
        nint first = (nint)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(block));
        Start = (T*)((first + Alignment - 1) & -Alignment);
    }

    /// <summary>The first item. It is valid for as long as this array's owner is reachable.</summary>
    public T* Start { get; }

    public Span<T> Span => new(Start, length);
}
