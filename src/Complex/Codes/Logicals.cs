namespace ActorDecoder.Complex;

/// <summary>
/// Paired logical operators: row i of <see cref="X"/> anticommutes with row i of <see cref="Z"/> and with no other.
/// </summary>
internal sealed record Logicals(BitMatrix X, BitMatrix Z)
{
    /// <summary>The operators that tell a logical error of this type from a stabilizer.</summary>
    public BitMatrix Detecting(ErrorType errors) => errors == ErrorType.X ? Z : X;

    /// <summary>
    /// Gottesman's standard form. The columns fall into the pivots of hx, the pivots of hz among the rest, and k more.
    /// Each of those k gives an X operator that avoids the first kind and a Z operator that avoids the second.
    /// </summary>
    public static Logicals Find(SparseMatrix hx, SparseMatrix hz)
    {
        int qubits = hx.Columns;
        var xChecks = RowSpace.Of(hx);
        var zChecks = RowSpace.Of(SparseMatrix.FromRows(
            qubits, Enumerable.Range(0, hz.Rows).Select(row => hz[row].ToArray().Where(qubit => !xChecks.IsPivot(qubit)))));
        int[] free = [.. Enumerable.Range(0, qubits).Where(qubit => !xChecks.IsPivot(qubit) && !zChecks.IsPivot(qubit))];

        var logicals = new Logicals(new BitMatrix(free.Length, qubits), new BitMatrix(free.Length, qubits));
        for (int i = 0; i < free.Length; i++)
        {
            zChecks.KernelVector(free[i]).CopyTo(logicals.X[i]);
            xChecks.KernelVector(free[i]).CopyTo(logicals.Z[i]);
        }
        return logicals;
    }
}
