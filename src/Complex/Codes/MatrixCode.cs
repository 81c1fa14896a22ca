namespace ActorDecoder.Complex;

/// <summary>
/// A CSS code that is known only by its check matrices. The decoders work in the order of their rows and columns.
/// </summary>
/// <param name="hx">The checks that detect Z errors.</param>
/// <param name="hz">The checks that detect X errors. They must commute with <paramref name="hx"/>.</param>
internal sealed class MatrixCode(SparseMatrix hx, SparseMatrix hz) : CssCode
{
    public override int Qubits => hx.Columns;

    public override int Checks(ErrorType errors) => CheckMatrix(errors).Rows;

    public override SparseMatrix CheckMatrix(ErrorType errors) => errors == ErrorType.X ? hz : hx;

    public override int[]? VertexOfCheck(ErrorType errors) => null;
}
