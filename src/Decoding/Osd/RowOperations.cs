using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ActorDecoder.Decoding;

/// <summary>
/// The row operations of an elimination so far, kept as the image of each single check. A column of a sparse matrix
/// is a short sum of those, so the matrix itself is never changed. Word w of all images is stored side by side,
/// those of the pivots first: only they can change, and one vector instruction then updates several.
/// </summary>
internal sealed class RowOperations(int checks)
{
    private readonly int stride = checks + Vector<ulong>.Count;
    private readonly ulong[] images = new ulong[(checks + Vector<ulong>.Count) * ((checks + 63) >> 6)];

    // For Pivot: the vectors of images of which some have the pivot's row, and in each a mask of those that do.
    private readonly Vector<ulong>[] masks = new Vector<ulong>[(checks / Vector<ulong>.Count) + 1];
    private readonly int[] touched = new int[(checks / Vector<ulong>.Count) + 1];

    private readonly int[] placeOfCheck = new int[checks], checkAtPlace = new int[checks];

    /// <summary>The words of a column.</summary>
    public int Words { get; } = (checks + 63) >> 6;

    public int Pivots { get; private set; }

    public void Reset()
    {
        Array.Clear(images);
        Pivots = 0;
        for (int check = 0; check < checks; check++)
        {
            placeOfCheck[check] = checkAtPlace[check] = check;
            images[((check >> 6) * stride) + check] = 1UL << check;
        }
    }

    /// <summary>Adds to <paramref name="sum"/> the image of the column that has these checks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddImage(ReadOnlySpan<int> column, Span<ulong> sum)
    {
        for (int word = 0; word < sum.Length; word++)
        {
            ulong bits = sum[word];
            var side = images.AsSpan(word * stride, stride);
            foreach (int check in column)
                bits ^= side[placeOfCheck[check]];
            sum[word] = bits;
        }
    }

    /// <summary>The first of some rows that the image of a column has, or −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int FirstRowAmong(ReadOnlySpan<int> column, ReadOnlySpan<ulong> rows)
    {
        for (int word = 0; word < rows.Length; word++)
        {
            if (rows[word] == 0)
                continue;
            ulong bits = 0;
            var side = images.AsSpan(word * stride, stride);
            foreach (int check in column)
                bits ^= side[placeOfCheck[check]];
            bits &= rows[word];
            if (bits != 0)
                return (word << 6) + BitOperations.TrailingZeroCount(bits);
        }
        return -1;
    }

    /// <summary>Adds <paramref name="row"/>, which is no pivot yet, to each of the <paramref name="others"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Pivot(int row, ReadOnlySpan<ulong> others)
    {
        // Images past the pivots are single checks, so the one at the next place swaps with this row's in four flips.
        var (place, next, displaced) = (placeOfCheck[row], Pivots, checkAtPlace[Pivots]);
        foreach (int check in (ReadOnlySpan<int>)[row, displaced])
        {
            images[((check >> 6) * stride) + place] ^= 1UL << check;
            images[((check >> 6) * stride) + next] ^= 1UL << check;
        }
        (placeOfCheck[row], checkAtPlace[next]) = (next, row);
        (placeOfCheck[displaced], checkAtPlace[place]) = (place, displaced);

        // The images that have this row are listed without a branch, which would often be mispredicted.
        var source = Side(row >> 6, (Pivots / Vector<ulong>.Count) + 1);
        Pivots++;
        var bit = new Vector<ulong>(1UL << row);
        var (hasRow, at, count) = (masks, touched, 0);
        for (int i = 0; i < source.Length; i++)
        {
            var mask = Vector.Equals(source[i] & bit, bit);
            (hasRow[count], at[count]) = (mask, i);
            count += mask == Vector<ulong>.Zero ? 0 : 1;
        }
        for (int word = 0; word < others.Length; word++)
        {
            if (others[word] == 0)
                continue;
            var target = Side(word, source.Length);
            var change = new Vector<ulong>(others[word]);
            for (int i = 0; i < count; i++)
                target[at[i]] ^= hasRow[i] & change;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<Vector<ulong>> Side(int word, int vectors) =>
        MemoryMarshal.Cast<ulong, Vector<ulong>>(images.AsSpan(word * stride, vectors * Vector<ulong>.Count));
}
