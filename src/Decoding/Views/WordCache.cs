using System.Runtime.CompilerServices;

namespace ActorDecoder.Decoding;

/// <summary>Remembers a pure function of a non-zero word, in a table of fixed size where a newcomer replaces what was in its slot.</summary>
internal sealed class WordCache<T>(Func<T, T> function) where T : unmanaged, IBinaryInteger<T>
{
    private const int SlotBits = 14;
    private readonly (T Key, T Value)[] slots = new (T, T)[1 << SlotBits];

    public T this[T key]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            ulong folded = Word.Low(key);
            if (Unsafe.SizeOf<T>() > 8)
                folded ^= SeededRandom.Mix(Word.Low(key >> 64));
            ref var slot = ref slots[((folded ^ (folded >> 29)) * 0x9E3779B97F4A7C15) >> (64 - SlotBits)];
            if (slot.Key != key)
                slot = (key, function(key));
            return slot.Value;
        }
    }
}
