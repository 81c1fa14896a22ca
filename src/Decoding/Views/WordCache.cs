using System.Runtime.CompilerServices;

namespace ActorDecoder.Decoding;

/// <summary>
/// Remembers a pure function of a non-zero word, in a table of fixed size where a new key replaces the old one of its bucket.
/// </summary>
internal sealed class WordCache<T>(Func<T, T> function) where T : unmanaged, IBinaryInteger<T>
{
    private const int BucketBits = 14;
    private readonly (T Key, T Value)[] buckets = new (T, T)[1 << BucketBits];

    public T this[T key]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            ulong folded = Word.Low(key);
            if (Unsafe.SizeOf<T>() > 8)
                folded ^= SeededRandom.Mix(Word.Low(key >> 64));
            ref var bucket = ref buckets[((folded ^ (folded >> 29)) * 0x9E3779B97F4A7C15) >> (64 - BucketBits)];
            if (bucket.Key != key)
                bucket = (key, function(key));
            return bucket.Value;
        }
    }
}
