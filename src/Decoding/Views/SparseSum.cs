using System.Runtime.CompilerServices;

namespace ActorDecoder.Decoding;

/// <summary>Adds up words by index (a vertex, or a shot), and hands out the sums that are not zero.</summary>
internal sealed class SparseSum<T>(int size) where T : unmanaged, IBinaryInteger<T>
{
    private readonly T[] sums = new T[size];
    private readonly ulong[] touched = new ulong[(size + 63) / 64];
    private readonly (int Index, T Word)[] drained = new (int, T)[size + 1];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int index, T word)
    {
        sums[index] ^= word;
        touched[index >> 6] |= 1UL << index;
    }

    /// <summary>
    /// The non-zero sums among the first <paramref name="used"/> indices, ascending and valid until the next call. All start
    /// again at zero.
    /// </summary>
    public Span<(int Index, T Word)> Drain(int used)
    {
        var (all, found) = (sums, drained);
        var words = touched.AsSpan(0, (used + 63) / 64);
        int count = 0;
        for (int i = 0; i < words.Length; i++)
        {
            for (ulong rest = words[i]; rest != 0; rest &= rest - 1)
            {
                int index = (i << 6) + Word.Lowest(rest);
                T sum = all[index];
                all[index] = T.Zero;
                found[count] = (index, sum);
                count += Word.OneIfSet(sum);
            }
            words[i] = 0;
        }
        return found.AsSpan(0, count);
    }
}
