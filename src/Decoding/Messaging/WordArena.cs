namespace ActorDecoder.Decoding;

/// <summary>
/// Lends memory for payloads that all end their lives together. Fresh arrays would cost more than the decoding: the
/// collector clears them, copies those in flight, and hands their pages back to the system. Any thread may take from it.
/// </summary>
internal sealed class WordArena
{
    private const int MostWords = 1 << 28;

    private uint[] words = [];
    private long asked;

    /// <summary>Words for the caller to fill, which are its own until <see cref="Recycle"/>.</summary>
    public ArraySegment<uint> Take(int count)
    {
        long end = Interlocked.Add(ref asked, count);
        return end <= words.Length ? new ArraySegment<uint>(words, (int)(end - count), count) : GC.AllocateUninitializedArray<uint>(count);
    }

    /// <summary>Takes all memory back, and makes room for as much as was asked for. Nobody may still read or take any.</summary>
    public void Recycle()
    {
        if (asked > words.Length && words.Length < MostWords)
            words = GC.AllocateUninitializedArray<uint>((int)Math.Min(MostWords, asked + (asked / 8)));
        asked = 0;
    }
}
