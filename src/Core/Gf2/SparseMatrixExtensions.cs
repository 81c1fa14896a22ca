namespace ActorDecoder.Core;

/// <summary>Questions about a whole sparse matrix.</summary>
internal static class SparseMatrixExtensions
{
    public static int GreatestRowWeight(this SparseMatrix matrix) =>
        Enumerable.Range(0, matrix.Rows).Select(row => matrix[row].Length).DefaultIfEmpty().Max();

    /// <summary>The matrix of the given rows alone.</summary>
    public static SparseMatrix Select(this SparseMatrix matrix, IEnumerable<int> rows) =>
        SparseMatrix.FromRows(matrix.Columns, rows.Select(row => matrix[row].ToArray()));
}
