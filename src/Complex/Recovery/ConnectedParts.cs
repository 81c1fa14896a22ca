namespace ActorDecoder.Complex;

/// <summary>Splits a code into the parts that no check ties together.</summary>
internal static class ConnectedParts
{
    /// <summary>Each part's matrices, and the qubit of the whole for each of their columns. None for a connected code.</summary>
    /// <param name="pair">Matrices without empty rows.</param>
    public static IEnumerable<(CheckPair Part, int[] Qubits)> Of(CheckPair pair)
    {
        var connected = new DisjointSets(pair.Hx.Columns);
        foreach (var matrix in new[] { pair.Hx, pair.Hz })
        {
            for (int row = 0; row < matrix.Rows; row++)
                connected.JoinAll(matrix[row]);
        }
        if (connected.Count == 1)
            yield break;

        var (xRows, zRows) = (RowsByPart(pair.Hx, connected), RowsByPart(pair.Hz, connected));
        foreach (var part in Enumerable.Range(0, pair.Hx.Columns).GroupBy(connected.Find))
        {
            int[] qubits = [.. part];
            yield return (pair with { Hx = OnQubits(xRows[part.Key], qubits), Hz = OnQubits(zRows[part.Key], qubits) }, qubits);
        }
    }

    private static ILookup<int, int[]> RowsByPart(SparseMatrix matrix, DisjointSets connected) =>
        matrix.ToRows().ToLookup(row => connected.Find(row[0]));

    private static SparseMatrix OnQubits(IEnumerable<int[]> rows, int[] qubits) =>
        SparseMatrix.FromRows(qubits.Length, rows.Select(row => row.Select(qubit => Array.BinarySearch(qubits, qubit))));
}
