namespace ActorDecoder.Decoding;

/// <summary>
/// Splits a codeword x of the view's code as c + r, columns and rows of the local codes, with ‖c‖ + ‖r‖ least.
/// It tries ever larger sets of columns for c and of rows for r. Once all sets of up to k columns and up to l rows
/// are done, any other split has at least k + l + 2 lines, so a flip of a few lines is settled at once.
/// </summary>
internal sealed class LeastSplit<T> where T : unmanaged, IBinaryInteger<T>
{
    private readonly Side columns, rows;
    private T x, bestColumns;
    private int bestNorm;

    public LeastSplit(ViewCode code)
    {
        var columnLines = ViewLines<T>.Columns(code.Columns.Length, code.Rows.Length);
        var rowLines = ViewLines<T>.Rows(code.Columns.Length, code.Rows.Length);
        columns = new Side(columnLines, rowLines, code.Columns, code.Rows);
        rows = new Side(rowLines, columnLines, code.Rows, code.Columns);
    }

    /// <summary>The part c of a least split; r is x + c.</summary>
    public T Columns(T codeword)
    {
        (x, bestNorm) = (codeword, int.MaxValue);
        int k = -1, l = -1;
        while (bestNorm > k + l + 2 && k < columns.Lines.Count && l < rows.Lines.Count)
        {
            if (columns.Splits(k + 1) <= rows.Splits(l + 1))
                TrySets(columns, ++k, enough: k + l + 1);
            else
                TrySets(rows, ++l, enough: k + l + 1);
        }
        return bestColumns;
    }

    private void TrySets(Side side, int size, int enough)
    {
        // Gosper's step gives the next set of the same size.
        for (ulong set = (1UL << size) - 1; set >> side.Lines.Count == 0 && bestNorm > enough;)
        {
            TrySet(side, (uint)set);
            if (size == 0)
                return;
            ulong carried = set + (set & (0 - set));
            set = carried | (((set ^ carried) >> 2) >> Word.Lowest(set));
        }
    }

    // Considers every split whose part on this side lies within a set of lines.
    private void TrySet(Side side, uint set)
    {
        Span<uint> generators = stackalloc uint[side.Across.Length];
        side.Across.CopyTo(generators);
        Span<T> free = stackalloc T[Limits.LocalSyndromeBits];
        int freeCount = 0;
        T part = x;
        for (int i = 0; i < generators.Length; i++)
        {
            // Clear one line by adding crossing codewords, outside the set for as long as that is possible.
            uint generator = generators[i], outside = generator & ~set;
            int pivot = Word.Lowest(outside != 0 ? outside : generator);
            for (int j = i + 1; j < generators.Length; j++)
                generators[j] ^= Word.Has(generators[j], pivot) ? generator : 0;
            T copies = side.Crossing.Place(generator, 0);
            part ^= ((part & side.Lines.Mask(pivot)) >> (pivot * side.Lines.LineStride)) * copies;
            if (outside != 0)
                continue;
            foreach (T along in side.Along)
                free[freeCount++] = along * copies;
        }
        foreach (int line in Word.Support(~set & Word.Ones<uint>(side.Lines.Count)))
        {
            if ((part & side.Lines.Mask(line)) != T.Zero)
                return;
        }

        // What freedom is left is the tensor code within the set, walked in Gray code.
        for (int step = 1; ; step++)
        {
            int norm = side.Lines.Norm(part) + side.Crossing.Norm(x ^ part);
            if (norm < bestNorm)
                (bestNorm, bestColumns) = (norm, side == columns ? part : x ^ part);
            if (step == 1 << freeCount)
                return;
            part ^= free[Word.Lowest(step)];
        }
    }

    /// <summary>The columns or the rows, with the code along them and the code across them.</summary>
    private sealed class Side(ViewLines<T> lines, ViewLines<T> crossing, LocalCode along, LocalCode across)
    {
        // In whole numbers, since the order of the search breaks ties and must be the same on every machine.
        private readonly long[] splits =
            [.. Enumerable.Range(0, lines.Count + 1).Select(size => Binomial(lines.Count, size) * InOneSet(size, along, across))];

        public ViewLines<T> Lines => lines;

        public ViewLines<T> Crossing => crossing;

        /// <summary>
        /// A basis of the code along the lines, placed on line 0. Times a codeword on crossing line 0, each gives their tensor
        /// product.
        /// </summary>
        public T[] Along { get; } = [.. along.Echelon.Select(word => lines.Place(word, 0))];

        public uint[] Across { get; } = across.Echelon;

        /// <summary>About how many splits the sets of one size hold.</summary>
        public long Splits(int size) => splits[size];

        private static long Binomial(int n, int k) => Enumerable.Range(0, k).Aggregate(1L, (sets, i) => sets * (n - i) / (i + 1));

        // The steps of the elimination, and the tensor codewords that fit within so many lines.
        private static long InOneSet(int size, LocalCode along, LocalCode across) =>
            across.Dimension + (1L << (along.Dimension * Math.Max(0, size - across.Dual.Dimension)));
    }
}
