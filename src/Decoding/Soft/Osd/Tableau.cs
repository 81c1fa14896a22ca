using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace ActorDecoder.Decoding;

/// <summary>
/// A check matrix in systematic form. As many faults as its rank are <i>pivots</i>, one for each row. Every other fault has a
/// column, which marks the pivots whose syndromes add up to its own. The form depends only on the set of pivots, so
/// <see cref="Exchange"/> can move from one set to a similar one far more quickly than a new elimination.
/// </summary>
internal sealed class Tableau
{
    // Word w of all columns lies side by side, so that one vector instruction works on several columns.
    private readonly AlignedArray<ulong> bits;
    private readonly int stride;
    private readonly int[] faultOfRow, faultOfColumn;

    // A pivot's row, or the complement of any other fault's column.
    private readonly int[] places;
    private readonly AlignedArray<Vector<ulong>> hasRow;

    /// <param name="pivots">The fault of each row.</param>
    /// <param name="reduced">The rows, as vectors over the faults. Each has its own pivot and no other.</param>
    /// <param name="faults">The number of faults.</param>
    public Tableau(int[] pivots, IReadOnlyList<ulong[]> reduced, int faults)
    {
        faultOfRow = [.. pivots];
        faultOfColumn = [.. Enumerable.Range(0, faults).Except(pivots)];
        hasRow = new((Columns / Vector<ulong>.Count) + 1);
        stride = hasRow.Span.Length * Vector<ulong>.Count;
        Words = (Rows + 63) >> 6;
        bits = new(Words * stride);
        places = new int[faults];
        for (int column = 0; column < Columns; column++)
            places[faultOfColumn[column]] = ~column;
        for (int row = 0; row < Rows; row++)
        {
            places[pivots[row]] = row;
            foreach (int fault in Bits.Support(reduced[row]))
            {
                if (fault != pivots[row])
                    bits.Span[((row >> 6) * stride) + ~places[fault]] |= 1UL << row;
            }
        }
    }

    public int Rows => faultOfRow.Length;

    public int Columns => faultOfColumn.Length;

    /// <summary>The columns, and the empty ones that fill the last vector.</summary>
    public int PaddedColumns => stride;

    /// <summary>The words of a vector over the rows.</summary>
    public int Words { get; }

    public ReadOnlySpan<int> FaultOfRow => faultOfRow;

    public ReadOnlySpan<int> FaultOfColumn => faultOfColumn;

    /// <summary>The row of a pivot. For any other fault it is negative: the complement of its column.</summary>
    public int PlaceOf(int fault) => places[fault];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong WordOf(int column, int word) => bits.Span[(word * stride) + column];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddColumn(int column, Span<ulong> rows)
    {
        for (int word = 0; word < rows.Length; word++)
            rows[word] ^= WordOf(column, word);
    }

    /// <summary>The first of some rows that a column has, or −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int FirstRowOf(int column, ReadOnlySpan<ulong> rows)
    {
        for (int word = 0; word < rows.Length; word++)
        {
            ulong shared = WordOf(column, word) & rows[word];
            if (shared != 0)
                return (word << 6) + BitOperations.TrailingZeroCount(shared);
        }
        return -1;
    }

    /// <summary>Lists the columns that differ from a vector in few of some rows, and returns how many there are.</summary>
    /// <param name="rows">The vector.</param>
    /// <param name="counted">The rows that count.</param>
    /// <param name="most">The most differences of a column that is listed.</param>
    /// <param name="columns">Room for the list.</param>
    /// <param name="differences">Takes the count of each of the <see cref="PaddedColumns"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int FindNear(
        ReadOnlySpan<ulong> rows, ReadOnlySpan<ulong> counted, int most, Span<int> columns, Span<long> differences)
    {
        int found = 0;
        var counts = MemoryMarshal.Cast<long, Vector<long>>(differences);
        var tooMany = Vector.Create(most + 1L);
        for (int first = 0; first < columns.Length; first += 64)
        {
            // The near columns are marked without a branch, which would be a coin toss.
            ulong near = 0;
            int count = Math.Min(64, columns.Length - first);
            for (int column = 0; column < count; column += Vector<long>.Count)
            {
                var some = CountDifferences(first + column, rows, counted);
                counts[(int)((uint)(first + column) / (uint)Vector<long>.Count)] = some;
                near |= Signs(some - tooMany) << column;
            }
            foreach (int column in Word.Support(near & (ulong.MaxValue >> (64 - count))))
                columns[found++] = first + column;
        }
        return found;
    }

    /// <summary>Makes a column's fault the pivot of one of its rows, and gives the column to the old pivot.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Exchange(int row, int column)
    {
        // Every other column that has the row takes on this column's other rows. This one is already right for the old pivot.
        ref ulong corner = ref bits.Span[((row >> 6) * stride) + column];
        corner ^= 1UL << row;
        var masks = hasRow.Span;
        var source = Vectors(row >> 6)[..masks.Length];
        var bit = Vector.Create(1UL << row);
        for (int i = 0; i < masks.Length; i++)
            masks[i] = Vector.Equals(source[i] & bit, bit);
        for (int word = 0; word < Words; word++)
        {
            var change = Vector.Create(WordOf(column, word));
            var target = Vectors(word)[..masks.Length];
            for (int i = 0; i < masks.Length; i++)
                target[i] ^= masks[i] & change;
        }
        corner ^= 1UL << row;

        (faultOfRow[row], faultOfColumn[column]) = (faultOfColumn[column], faultOfRow[row]);
        places[faultOfRow[row]] = row;
        places[faultOfColumn[column]] = ~column;
    }

    /// <summary>The bits of each word. AVX2 looks up each half of each byte.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<ulong> PopCount(Vector<ulong> words)
    {
        if (Avx2.IsSupported && Vector<ulong>.Count == Vector256<ulong>.Count)
        {
            var weights =
                Vector256.Create(0x03020201_02010100, 0x04030302_03020201, 0x03020201_02010100, 0x04030302_03020201).AsByte();
            var lower = Vector.Create(0x0F0F0F0F_0F0F0F0FUL);
            var ofBytes = Avx2.Shuffle(weights, (words & lower).AsVector256().AsByte())
                + Avx2.Shuffle(weights, ((words >> 4) & lower).AsVector256().AsByte());
            return Avx2.SumAbsoluteDifferences(ofBytes, Vector256<byte>.Zero).AsUInt64().AsVector();
        }

        // Sums of 2, 4, 8, 16, 32 and 64 bits.
        words -= (words >> 1) & Vector.Create(0x55555555_55555555UL);
        words = (words & Vector.Create(0x33333333_33333333UL)) + ((words >> 2) & Vector.Create(0x33333333_33333333UL));
        words = (words + (words >> 4)) & Vector.Create(0x0F0F0F0F_0F0F0F0FUL);
        words += words >> 8;
        words += words >> 16;
        return (words + (words >> 32)) & Vector.Create(0x7FUL);
    }

    /// <summary>The top bit of each lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Signs(Vector<long> lanes) => Vector<long>.Count switch
    {
        2 => lanes.AsVector128().ExtractMostSignificantBits(),
        4 => lanes.AsVector256().ExtractMostSignificantBits(),
        _ => lanes.AsVector512().ExtractMostSignificantBits(),
    };

    /// <summary>The counts of <see cref="FindNear"/> for one vector of columns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private unsafe Vector<long> CountDifferences(int firstColumn, ReadOnlySpan<ulong> rows, ReadOnlySpan<ulong> counted)
    {
        Vector<ulong> sum = default;
        counted = counted[..rows.Length];
        nint step = stride;
        ulong* columns = bits.Start + firstColumn;
        for (int word = 0; word < rows.Length; word++, columns += step)
            sum += PopCount((Vector.Load(columns) ^ Vector.Create(rows[word])) & Vector.Create(counted[word]));
        return sum.As<ulong, long>();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<Vector<ulong>> Vectors(int word) =>
        MemoryMarshal.Cast<ulong, Vector<ulong>>(bits.Span.Slice(word * stride, stride));
}
