namespace ActorDecoder.Complex;

/// <summary>
/// Seeks a light logical operator within some qubits. It holds a systematic basis of the errors without syndrome, and
/// exchanges one pivot at a time, which is far cheaper than a new elimination for each random information set.
/// </summary>
internal sealed class InformationSetWalk
{
    private readonly int[] qubits;

    // Row i of the second matrix tells which logical operators row i of the first anticommutes with.
    private readonly BitMatrix basis, logicalAction;
    private int[]? lightest;

    public InformationSetWalk(int[] qubits, SparseMatrix checksOfQubit, BitMatrix logicals)
    {
        this.qubits = qubits;
        var checks = RowSpace.Of(checksOfQubit.Select(qubits).Transpose());
        int[] free = [.. Enumerable.Range(0, qubits.Length).Where(column => !checks.IsPivot(column))];
        (basis, logicalAction) = (new BitMatrix(free.Length, qubits.Length), new BitMatrix(free.Length, logicals.Rows));
        var actionOfQubit = logicals.Transpose();
        for (int row = 0; row < free.Length; row++)
        {
            checks.KernelVector(free[row]).CopyTo(basis[row]);
            foreach (int column in Bits.Support(basis[row]))
                Bits.Add(logicalAction[row], actionOfQubit[qubits[column]]);
            Consider(row);
        }
    }

    /// <summary>
    /// The lightest operator met, or null if these qubits hold none. A trial gives every row a new random pivot.
    /// </summary>
    public int[]? Run(long trials, ref SeededRandom random, CancellationToken cancellation)
    {
        for (long step = 0; step < trials * basis.Rows && lightest is not null; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            int source = (int)(step % basis.Rows), pivot;
            do
                pivot = random.Below(basis.Columns);
            while (!Bits.Get(basis[source], pivot));
            for (int row = 0; row < basis.Rows; row++)
            {
                if (row == source || !Bits.Get(basis[row], pivot))
                    continue;
                Bits.Add(basis[row], basis[source]);
                Bits.Add(logicalAction[row], logicalAction[source]);
                Consider(row);
            }
        }
        return lightest;
    }

    private void Consider(int row)
    {
        if (Bits.Weight(basis[row]) < (lightest?.Length ?? int.MaxValue) && !Bits.IsZero(logicalAction[row]))
            lightest = [.. Bits.SupportArray(basis[row]).Select(column => qubits[column])];
    }
}
