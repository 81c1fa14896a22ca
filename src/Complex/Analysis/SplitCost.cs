namespace ActorDecoder.Complex;

/// <summary>
/// The least ΔA·‖c‖ + ΔB·‖r‖ over the splits x = c + r of a codeword. Any two splits differ by a tensor codeword.
/// </summary>
internal sealed class SplitCost<T> where T : unmanaged, IBinaryInteger<T>
{
    private const int InformationSets = 16;
    private readonly int height, width;
    private readonly T firstRow, firstColumn;
    private readonly T[] tensorBasis;

    // An encoder reads the lines of an information set, each at its shift. A line times its Copies is the tensor product of
    // that line and a codeword of the crossing code, since the copies never overlap.
    private readonly List<(bool GivesColumns, (int Shift, T Copies)[] Lines)> encoders = [];

    public SplitCost(ViewCode view)
    {
        (height, width) = (view.Columns.Length, view.Rows.Length);
        T Column(uint codeword) => T.CreateTruncating(view.Product(codeword, 1));
        (firstRow, firstColumn) = (Word.Ones<T>(width), Column(Word.Ones<uint>(height)));
        tensorBasis =
            [.. from u in view.Columns.Echelon from v in view.Rows.Echelon select T.CreateTruncating(view.Product(u, v))];
        Ceiling = (height * width) + Math.Min(height * view.Rows.Dual.Dimension, width * view.Columns.Dual.Dimension);
        var random = new SeededRandom(1);
        for (int i = 0; i < InformationSets; i++)
        {
            var ofColumns = Systematic(view.Columns, ref random);
            var ofRows = Systematic(view.Rows, ref random);
            encoders.Add((true, [.. ofColumns.Select(row => (row.Pivot * width, Column(row.Codeword)))]));
            encoders.Add((false, [.. ofRows.Select(row => (row.Pivot, T.CreateTruncating(row.Codeword)))]));
        }
    }

    /// <summary>No codeword costs more, as some split has no row, or no column, on an information set.</summary>
    public int Ceiling { get; }

    /// <summary>The work done so far, in lines looked at.</summary>
    public long Steps { get; private set; }

    /// <summary>The least cost of a codeword, or null as soon as it is known to be at most <paramref name="floor"/>.</summary>
    public int? LeastAbove(T codeword, int floor)
    {
        // Encoding the codeword's own lines on an information set gives a split, and nearly always one that is cheap enough.
        T columns = T.Zero;
        foreach (var (givesColumns, lines) in encoders)
        {
            T part = T.Zero;
            foreach (var (shift, copies) in lines)
                part ^= ((codeword >> shift) & (givesColumns ? firstRow : firstColumn)) * copies;
            columns = givesColumns ? part : codeword ^ part;
            if (Cost(columns, codeword ^ columns) <= floor)
                return null;
        }

        // All other splits, by adding every tensor codeword in the order of a Gray code.
        int least = Cost(columns, codeword ^ columns);
        for (int gray = 1; gray < 1 << tensorBasis.Length && least > floor; gray++)
        {
            columns ^= tensorBasis[Word.Lowest(gray)];
            least = Math.Min(least, Cost(columns, codeword ^ columns));
        }
        return least > floor ? least : null;
    }

    private int Cost(T columns, T rows)
    {
        Steps += height;
        T usedColumns = T.Zero;
        int usedRows = 0;
        for (int a = 0; a < height; a++, columns >>= width, rows >>= width)
        {
            usedColumns |= columns;
            usedRows += (rows & firstRow) != T.Zero ? 1 : 0;
        }
        return (height * Word.Weight(usedColumns & firstRow)) + (width * usedRows);
    }

    // A basis in which each codeword has a random coordinate to itself.
    private static (int Pivot, uint Codeword)[] Systematic(LocalCode code, ref SeededRandom random)
    {
        uint[] rows = [.. code.Echelon];
        var pivots = new int[rows.Length];
        for (int i = 0; i < rows.Length; i++)
        {
            do
                pivots[i] = random.Below(code.Length);
            while (!Word.Has(rows[i], pivots[i]));
            for (int other = 0; other < rows.Length; other++)
            {
                if (other != i && Word.Has(rows[other], pivots[i]))
                    rows[other] ^= rows[i];
            }
        }
        return [.. pivots.Zip(rows)];
    }
}
