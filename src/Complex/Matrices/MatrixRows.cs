namespace ActorDecoder.Complex;

/// <summary>A matrix to write, whose rows are made as they are asked for, so that a large one is never held whole.</summary>
/// <param name="count">The number of rows.</param>
/// <param name="columns">The number of columns.</param>
/// <param name="rows">Each row's columns, ascending. A writer goes through them more than once.</param>
/// <param name="byColumn">Each column's rows, ascending, if they can be had without holding the matrix.</param>
internal sealed class MatrixRows(int count, int columns, IEnumerable<int[]> rows, IEnumerable<int[]>? byColumn = null)
{
    private long? entries;

    public int Count { get; } = count;

    public int Columns { get; } = columns;

    public IEnumerable<int[]> Rows { get; } = rows;

    public long Entries => entries ??= Rows.Sum(row => (long)row.Length);

    public static MatrixRows Of(SparseMatrix matrix) =>
        new(matrix.Rows, matrix.Columns, Enumerable.Range(0, matrix.Rows).Select(row => matrix[row].ToArray()));

    /// <summary>The checks that detect such errors, in the user's order.</summary>
    public static MatrixRows Checks(QuantumCode code, ErrorType errors)
    {
        if (code.Order is not null || !code.HasComplex)
            return Of(code.CheckMatrix(errors));
        var layout = code.Layout;
        var rows = layout.CheckRows(errors).Select(row =>
        {
            row.Sort();
            return row.ToArray();
        });
        var byColumn = Enumerable.Range(0, code.Qubits).Select(qubit => ChecksOfSquare(layout, errors, qubit));
        return new(layout.Checks(errors), code.Qubits, rows, layout.Local.Construction == Construction.Tanner ? byColumn : null);
    }

    /// <summary>Operators over the layout's qubits, in the user's order.</summary>
    public static MatrixRows Operators(QuantumCode code, BitMatrix operators) =>
        new(operators.Rows, code.Qubits, Enumerable.Range(0, operators.Rows).Select(row => code.ToUserQubits(operators[row])));

    public MatrixRows Transpose() =>
        byColumn is null ? Of(SparseMatrix.FromRows(Columns, Rows).Transpose()) : new(Columns, Count, byColumn, Rows);

    /// <summary>The same matrix, whose writing stops when <paramref name="cancel"/> is set.</summary>
    public MatrixRows Until(CancellationToken cancel)
    {
        int[] Checked(int[] line) => cancel.IsCancellationRequested ? throw new OperationCanceledException(cancel) : line;
        return new(Count, Columns, Rows.Select(Checked), byColumn?.Select(Checked));
    }

    private static int[] ChecksOfSquare(CodeLayout layout, ErrorType errors, int qubit)
    {
        var (g, square) = layout.Complex.Locate(qubit);
        Span<int> checks = stackalloc int[2 * Limits.LocalSyndromeBits];
        int found = 0;
        foreach (var c in errors.CheckingClasses())
        {
            int first = layout.FirstCheck(c, layout.Complex.Corner(VertexClass.V00, g, square, c));
            foreach (int check in Word.Support(layout.Local.View(errors, c).SquareSyndromes[square]))
                checks[found++] = first + check;
        }
        return [.. checks[..found]];
    }
}
