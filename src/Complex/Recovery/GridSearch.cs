namespace ActorDecoder.Complex;

/// <summary>
/// Lays out the view of a vertex with multiple edges, where its neighbours do not tell all rows and columns apart.
/// In a tensor code every row obeys the same linear relations, and so does every column. That must hold for the
/// vertex's own checks, and for those of each other corner on the rectangle that it shares.
/// </summary>
internal sealed class GridSearch
{
    private const int MostPlacements = 400_000;
    private readonly SearchBudget budget;
    private readonly int height, width;

    // By a qubit's place in the view: those with its neighbour across A or B, and those known to share its row or column.
    private readonly UInt128[] cellA, cellB, rowMates, columnMates;

    // By corner: the vertex itself, across A, across B, and the diagonal.
    private readonly uint[][] syndromes;
    private readonly int[] columnRanks, rowRanks;

    // By corner and square: which earlier squares of its row, or of its column, sum to it.
    private readonly uint?[,] rowRelations, columnRelations;
    private readonly Combinations<uint> placedSpan = new(), lineSpan = new();

    // The qubit at each place of the view, the place on each square so far, and the places that each column has or must get.
    private readonly int[] view, grid;
    private readonly UInt128[] columns;
    private int placements;

    public GridSearch(RecoveredClass[] classes, int c, int[] view, ViewShape shape, ParallelLines lines, SearchBudget budget)
    {
        (this.view, this.budget) = (view, budget);
        (height, width) = (shape.DegreeA, shape.DegreeB);
        columnRanks = [.. Enumerable.Range(0, 4).Select(corner => shape.ColumnRank(c ^ corner))];
        rowRanks = [.. Enumerable.Range(0, 4).Select(corner => shape.RowRank(c ^ corner))];
        (cellA, cellB) = (Mates(qubit => classes[c ^ 1].VertexOf[qubit]), Mates(qubit => classes[c ^ 2].VertexOf[qubit]));
        (rowMates, columnMates) = (Mates(lines.Rows.Find), Mates(lines.Columns.Find));
        syndromes = new uint[4][];
        for (int corner = 0; corner < 4; corner++)
            syndromes[corner] = Array.ConvertAll(view, qubit => classes[c ^ corner].Syndromes[qubit]);
        (rowRelations, columnRelations) = (new uint?[4, view.Length], new uint?[4, view.Length]);
        (grid, columns) = (new int[view.Length], new UInt128[width]);
    }

    /// <summary>The qubits row by row, or null if no layout was found.</summary>
    public int[]? Find() => Fill(0, Word.Ones<UInt128>(view.Length), 0) ? Array.ConvertAll(grid, place => view[place]) : null;

    /// <summary>For each place, the set of places whose qubits have the same key.</summary>
    private UInt128[] Mates(Func<int, int> keyOfQubit)
    {
        int[] keys = [.. view.Select(keyOfQubit)];
        Dictionary<int, UInt128> groups = [];
        for (int place = 0; place < keys.Length; place++)
            groups[keys[place]] = groups.GetValueOrDefault(keys[place]) | (UInt128.One << place);
        return Array.ConvertAll(keys, key => groups[key]);
    }

    /// <summary>Fills the grid from a square on, by backtracking, and tells whether that succeeded.</summary>
    /// <param name="square">The next square to fill.</param>
    /// <param name="free">The qubits without a square.</param>
    /// <param name="row">The qubits that are in the current row or must come into it.</param>
    private bool Fill(int square, UInt128 free, UInt128 row)
    {
        if (square == grid.Length)
            return true;
        var (a, b) = Math.DivRem(square, width);

        // The order of the lines is free: each row takes the lowest qubit left, and the first row ascends.
        if (b == 0)
            row = rowMates[Word.Lowest(free)];
        var candidates = free & cellA[Word.Lowest(row)];
        if (a > 0)
            candidates &= cellB[grid[b]];
        else
            candidates &= b > 0 ? ~Word.Ones<UInt128>(grid[b - 1]) : UInt128.One;

        var (column, rank) = (columns[b], placedSpan.Rank);
        foreach (int place in Word.Support(candidates))
        {
            if (++placements > MostPlacements || !budget.Spend(20))
                break;
            var (grownRow, grownColumn) = (row | rowMates[place], column | columnMates[place]);
            bool fits = Word.Weight(grownRow) <= width && Word.Weight(grownRow & ~free) == b
                && Word.Weight(grownColumn) <= height && Word.Weight(grownColumn & ~free) == a;
            if (!fits || (a == 0 && !MayStartColumn(place, free, grownRow)))
                continue;
            (grid[square], columns[b]) = (place, grownColumn);
            if (KeepsRelations(a, b) && Fill(square + 1, free ^ (UInt128.One << place), grownRow))
                return true;
            placedSpan.Truncate(rank);
        }
        columns[b] = column;
        return false;
    }

    // The first row ascends, and takes no more squares from one neighbour across B than the two vertices share columns.
    private bool MayStartColumn(int place, UInt128 free, UInt128 row) =>
        Word.Lowest(row & free) == place && Word.Weight(row & cellB[place]) * height <= Word.Weight(cellB[place]);

    /// <summary>Whether the new square obeys the relations of those above it and to its left, at every corner.</summary>
    private bool KeepsRelations(int a, int b)
    {
        int square = (a * width) + b;

        // The rows so far that lead to the same neighbour across A, and the columns that lead to the same one across B.
        uint sharedRows = 0, sharedColumns = 0;
        for (int other = 0; other <= a; other++)
            sharedRows |= Word.Has(cellA[grid[square]], grid[(other * width) + b]) ? 1u << other : 0;
        for (int other = 0; other <= b; other++)
            sharedColumns |= Word.Has(cellB[grid[square]], grid[(a * width) + other]) ? 1u << other : 0;

        for (int corner = 0; corner < 4; corner++)
        {
            budget.Spend(4 * (a + b));
            uint ownRows = (corner & 1) == 0 ? Word.Ones<uint>(a + 1) : sharedRows;
            uint ownColumns = (corner & 2) == 0 ? Word.Ones<uint>(b + 1) : sharedColumns;
            bool seesWholeRows = (corner & 2) == 0, seesWholeColumns = (corner & 1) == 0;

            uint? inRow = Relation(corner, start: a * width, step: 1, ownColumns, last: b);
            rowRelations[corner, square] = inRow;
            if (inRow != rowRelations[corner, (Word.Lowest(ownRows) * width) + b])
                return false;
            if (seesWholeRows && !CanReach(rowRanks[corner], width - 1 - b, inRow))
                return false;

            uint? inColumn = Relation(corner, start: b, step: width, ownRows, last: a);
            columnRelations[corner, square] = inColumn;
            if (inColumn != columnRelations[corner, (a * width) + Word.Lowest(ownColumns)])
                return false;
            if (seesWholeColumns && !CanReach(columnRanks[corner], height - 1 - a, inColumn))
                return false;
        }

        // What is new in both its row and its column is new in the whole tensor code.
        bool isNew = rowRelations[0, square] is null && columnRelations[0, square] is null;
        return !isNew || placedSpan.Add(syndromes[0][grid[square]], 0);
    }

    /// <summary>Which earlier squares of a line sum to square <paramref name="last"/> of it, or null if none do.</summary>
    private uint? Relation(int corner, int start, int step, uint squares, int last)
    {
        lineSpan.Truncate(0);
        foreach (int i in Word.Support(squares ^ (1u << last)))
            lineSpan.Add(syndromes[corner][grid[start + (i * step)]], 1u << i);
        return lineSpan.Express(syndromes[corner][grid[start + (last * step)]]);
    }

    /// <summary>Whether the line of the last <see cref="Relation"/> can end with this rank.</summary>
    private bool CanReach(int rank, int squaresLeft, uint? relation)
    {
        int reached = lineSpan.Rank + (relation is null ? 1 : 0);
        return reached <= rank && reached + squaresLeft >= rank;
    }
}
