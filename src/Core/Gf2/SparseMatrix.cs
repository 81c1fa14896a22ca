namespace ActorDecoder.Core;

/// <summary>An immutable matrix over GF(2) in compressed rows, each with its columns ascending.</summary>
/// <param name="columns">The number of columns.</param>
/// <param name="starts">Where each row starts in <paramref name="entries"/>, and where the last one ends.</param>
/// <param name="entries">The columns of the ones, row after row.</param>
internal sealed class SparseMatrix(int columns, int[] starts, int[] entries)
{
    public int Rows => starts.Length - 1;

    public int Columns { get; } = columns;

    public int Entries => starts[^1];

    public ReadOnlySpan<int> this[int row] => entries.AsSpan(starts[row], starts[row + 1] - starts[row]);

    /// <summary>Builds a matrix from each row's distinct columns, in any order.</summary>
    public static SparseMatrix FromRows(int columns, IEnumerable<IEnumerable<int>> rows)
    {
        List<int> starts = [0], entries = [];
        foreach (var row in rows)
        {
            entries.AddRange(row);
            entries.Sort(starts[^1], entries.Count - starts[^1], null);
            starts.Add(entries.Count);
        }
        return new SparseMatrix(columns, [.. starts], [.. entries]);
    }

    /// <summary>A copy of each row's columns.</summary>
    public int[][] ToRows() => [.. Enumerable.Range(0, Rows).Select(row => this[row].ToArray())];

    public SparseMatrix Transpose()
    {
        var newStarts = new int[Columns + 1];
        foreach (int column in entries.AsSpan(0, Entries))
            newStarts[column + 1]++;
        for (int column = 0; column < Columns; column++)
            newStarts[column + 1] += newStarts[column];

        var next = newStarts[..^1];
        var newEntries = new int[Entries];
        for (int row = 0; row < Rows; row++)
        {
            foreach (int column in this[row])
                newEntries[next[column]++] = row;
        }
        return new SparseMatrix(Rows, newStarts, newEntries);
    }

    /// <summary>Adds to <paramref name="sum"/> the rows that <paramref name="selection"/> picks.</summary>
    public void AddRows(ReadOnlySpan<ulong> selection, Span<ulong> sum)
    {
        foreach (int row in Bits.Support(selection))
        {
            foreach (int column in this[row])
                Bits.Flip(sum, column);
        }
    }
}
