namespace ActorDecoder.Messaging;

/// <summary>
/// Lends memory for payloads that all end their lives together. Fresh arrays would cost more than the decoding: the
/// collector clears them, copies those in flight, and hands their pages back to the system. Any thread may take from it.
/// </summary>
internal sealed class WordArena
{
    private const int SmallestBits = 6, LargestBits = 28;

    // Block k stands for the places 2^k to 2^(k+1) − 1. So the arena grows without moving or dropping anything.
    private readonly uint[]?[] blocks = new uint[LargestBits + 1][];
    private long next = 1 << SmallestBits;

    /// <summary>Words for the caller to fill, which are its own until <see cref="Recycle"/>.</summary>
    public ArraySegment<uint> Take(int count)
    {
        while (true)
        {
            long start = Interlocked.Add(ref next, count) - count;
            int bits = BitOperations.Log2((ulong)start);
            if (bits > LargestBits)
                return GC.AllocateUninitializedArray<uint>(count);
            if (start + count <= 2L << bits)
                return new(Volatile.Read(ref blocks[bits]) ?? NewBlock(bits), (int)start - (1 << bits), count);
        }
    }

    /// <summary>Takes all memory back. Nobody may still read or take any.</summary>
    public void Recycle() => next = 1 << SmallestBits;

    private uint[] NewBlock(int bits)
    {
        lock (blocks)
            return blocks[bits] ??= GC.AllocateUninitializedArray<uint>(1 << bits);
    }
}
