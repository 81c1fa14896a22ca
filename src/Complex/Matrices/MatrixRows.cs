namespace ActorDecoder.Complex;

/// <summary>A matrix to write, whose rows are made as they are asked for, so that a large one is never held whole.</summary>
/// <param name="count">The number of rows.</param>
/// <param name="columns">The number of columns.</param>
/// <param name="rows">Each row's columns, ascending. A writer goes through them more than once.</param>
internal sealed class MatrixRows(int count, int columns, IEnumerable<int[]> rows)
{
    private long? entries;

    public int Count { get; } = count;

    public int Columns { get; } = columns;

    public IEnumerable<int[]> Rows { get; } = rows;

    public long Entries => entries ??= Rows.Sum(row => (long)row.Length);

    public static MatrixRows Of(SparseMatrix matrix) =>
        new(matrix.Rows, matrix.Columns, Enumerable.Range(0, matrix.Rows).Select(row => matrix[row].ToArray()));
}
