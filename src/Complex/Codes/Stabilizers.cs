using System.Runtime.CompilerServices;

namespace ActorDecoder.Complex;

/// <summary>
/// The stabilizers of one type of any CSS code, for work near a vector's support. Nothing here eliminates the whole matrix,
/// so it serves codes that are too large for logical operators. Immutable and safe to share.
/// </summary>
internal sealed class Stabilizers
{
    /// <summary>The most rows that <see cref="SpanNearby"/> eliminates.</summary>
    private const int MostNearbyRows = 4_000;

    private static readonly ConditionalWeakTable<CssCode, Lazy<Stabilizers>[]> Known = [];

    private readonly SparseMatrix rows, rowsOfQubit;

    private Stabilizers(SparseMatrix rows) => (this.rows, rowsOfQubit) = (rows, rows.Transpose());

    /// <summary>The stabilizers that can be added to such errors without changing their effect.</summary>
    public static Stabilizers Of(CssCode code, ErrorType errors) => Known.GetValue(code, OfBothTypes)[(int)errors].Value;

    /// <summary>Adds single stabilizers to a vector while one lightens it, and returns the weight left.</summary>
    public int Strip(Span<ulong> vector)
    {
        var suspects = new Queue<int>(Bits.SupportArray(vector));
        while (suspects.TryDequeue(out int qubit))
        {
            if (!Bits.Get(vector, qubit) || MostLightening(vector, qubit) is not { } row)
                continue;
            foreach (int flipped in rows[row])
            {
                Bits.Flip(vector, flipped);

                // A row can have become worth adding only by a qubit that has just been set.
                if (Bits.Get(vector, flipped))
                    suspects.Enqueue(flipped);
            }
        }
        return Bits.Weight(vector);
    }

    /// <summary>
    /// Whether a vector is a sum of the stabilizers near it: those that touch it, then also those that touch them, and so on
    /// while they are few. A no proves nothing.
    /// </summary>
    public bool SpanNearby(ReadOnlySpan<ulong> vector)
    {
        // The qubits met so far get the columns 0, 1, 2 and so on of a small system. The vector's own come first.
        List<int> qubits = [.. Bits.SupportArray(vector)];
        var columnOfQubit = qubits.Index().ToDictionary(qubit => qubit.Item, qubit => qubit.Index);
        int weight = qubits.Count;
        HashSet<int> nearby = [];
        for (int searched = 0; searched < qubits.Count;)
        {
            for (int end = qubits.Count; searched < end; searched++)
                nearby.UnionWith(rowsOfQubit[qubits[searched]].ToArray());
            if (nearby.Count > MostNearbyRows)
                return false;

            int[][] system = [.. nearby.Select(row => rows[row].ToArray())];
            foreach (int qubit in system.SelectMany(row => row))
            {
                if (columnOfQubit.TryAdd(qubit, qubits.Count))
                    qubits.Add(qubit);
            }
            var matrix = SparseMatrix.FromRows(qubits.Count, system.Select(row => row.Select(qubit => columnOfQubit[qubit])));
            if (RowSpace.Of(matrix).Contains(Bits.Of(qubits.Count, Enumerable.Range(0, weight))))
                return true;
        }
        return weight == 0;
    }

    private static Lazy<Stabilizers>[] OfBothTypes(CssCode code) =>
        [.. Enum.GetValues<ErrorType>().Select(errors => new Lazy<Stabilizers>(() => new(code.CheckMatrix(errors.Other()))))];

    /// <summary>The row on a qubit that lightens the vector most, or null if none does.</summary>
    private int? MostLightening(ReadOnlySpan<ulong> vector, int qubit)
    {
        int? best = null;
        int bestGain = 0;
        foreach (int row in rowsOfQubit[qubit])
        {
            int gain = 0;
            foreach (int other in rows[row])
                gain += Bits.Get(vector, other) ? 1 : -1;
            if (gain > bestGain)
                (best, bestGain) = (row, gain);
        }
        return best;
    }
}
