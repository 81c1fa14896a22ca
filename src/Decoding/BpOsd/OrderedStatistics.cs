using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace ActorDecoder.Decoding;

/// <summary>
/// Ordered statistics decoding with a combination sweep (OSD-CS).
/// It solves the syndrome on the most suspect independent qubits, then tries each other qubit, and each pair among the
/// first few others. One thread's own.
/// </summary>
/// <param name="checksOfQubit">The transposed check matrix.</param>
/// <param name="rank">Its rank.</param>
/// <param name="order">How many of the other qubits are tried in pairs.</param>
internal sealed class OrderedStatistics(SparseMatrix checksOfQubit, int rank, int order)
{
    private static readonly ConditionalWeakTable<CodeLayout, ConcurrentDictionary<ErrorType, (SparseMatrix, int)>> Known = [];

    private readonly RowOperations operations = new(checksOfQubit.Columns);
    private readonly long[] ranking = new long[checksOfQubit.Rows];
    private readonly int[] pivotRows = new int[rank];
    private readonly int[] qubitOfRow = new int[checksOfQubit.Columns], costOfRow = new int[checksOfQubit.Columns];
    private readonly List<int> others = [];

    public static OrderedStatistics For(CodeLayout code, ErrorType errors, int order)
    {
        var (transposed, rank) = Known.GetOrCreateValue(code).GetOrAdd(errors, _ =>
        {
            var checks = code.CheckMatrix(errors);
            return (checks.Transpose(), RowSpace.Of(checks).Rank);
        });
        return new(transposed, rank, order);
    }

    /// <summary>Writes the cheapest correction found, and tells whether it has the syndrome, as it does if any has.</summary>
    /// <param name="syndrome">The syndrome.</param>
    /// <param name="ratios">Each qubit's log-likelihood ratio, lowest for the most suspect.</param>
    /// <param name="costs">The cost of an error on each qubit.</param>
    /// <param name="correction">Overwritten.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Solve(ReadOnlySpan<ulong> syndrome, ReadOnlySpan<float> ratios, ReadOnlySpan<int> costs, Span<ulong> correction)
    {
        int words = operations.Words;
        Span<ulong> free = stackalloc ulong[words], solution = stackalloc ulong[words];
        Span<ulong> first = stackalloc ulong[words], trial = stackalloc ulong[words];
        Rank(ratios);
        Eliminate(free, trial);
        foreach (int row in pivotRows)
            costOfRow[row] = costs[qubitOfRow[row]];
        operations.AddImage(Bits.SupportArray(syndrome), solution);
        bool solvable = FirstShared(solution, free) < 0;
        for (int word = 0; word < words; word++)
            solution[word] &= ~free[word];

        int evenCost = costs.ContainsAnyExcept(costs[0]) ? 0 : costs[0];
        var best = (Cost: Cost(solution, evenCost), First: -1, Second: -1);
        foreach (int qubit in others)
        {
            solution.CopyTo(trial);
            AddQubit(trial, qubit);
            if (Cost(trial, evenCost) + costs[qubit] is var cost && cost < best.Cost)
                best = (cost, qubit, -1);
        }
        for (int i = 0, paired = Math.Min(order, others.Count); i < paired; i++)
        {
            solution.CopyTo(first);
            AddQubit(first, others[i]);
            for (int j = i + 1; j < paired; j++)
            {
                first.CopyTo(trial);
                AddQubit(trial, others[j]);
                if (Cost(trial, evenCost) + costs[others[i]] + costs[others[j]] is var cost && cost < best.Cost)
                    best = (cost, others[i], others[j]);
            }
        }

        correction.Clear();
        foreach (int qubit in (ReadOnlySpan<int>)[best.First, best.Second])
        {
            if (qubit < 0)
                continue;
            AddQubit(solution, qubit);
            Bits.Flip(correction, qubit);
        }
        foreach (int row in Bits.Support(solution))
            Bits.Flip(correction, qubitOfRow[row]);
        return solvable;
    }

    /// <summary>Sorts by ratio, and ties by qubit.</summary>
    private void Rank(ReadOnlySpan<float> ratios)
    {
        for (int qubit = 0; qubit < ranking.Length; qubit++)
        {
            int bits = BitConverter.SingleToInt32Bits(ratios[qubit]);
            ranking[qubit] = ((long)(bits < 0 ? -(bits & int.MaxValue) : bits) << 32) | (uint)qubit;
        }
        Array.Sort(ranking);
    }

    /// <summary>Finds the pivots, and leaves in <paramref name="free"/> the rows that have none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Eliminate(Span<ulong> free, Span<ulong> column)
    {
        operations.Reset();
        others.Clear();
        for (int check = 0; check < qubitOfRow.Length; check++)
            Bits.Flip(free, check);
        foreach (long entry in ranking)
        {
            int qubit = (int)entry, row = -1;
            if (operations.Pivots < rank)
            {
                column.Clear();
                AddQubit(column, qubit);
                row = FirstShared(column, free);
            }
            if (row < 0)
            {
                others.Add(qubit);
                continue;
            }
            Bits.Flip(free, row);
            Bits.Flip(column, row);
            (pivotRows[operations.Pivots], qubitOfRow[row]) = (row, qubit);
            operations.Pivot(row, column);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddQubit(Span<ulong> sum, int qubit) => operations.AddImage(checksOfQubit[qubit], sum);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Cost(ReadOnlySpan<ulong> rows, int evenCost)
    {
        if (evenCost != 0)
            return Bits.Weight(rows) * evenCost;
        int cost = 0;
        foreach (int row in Bits.Support(rows))
            cost += costOfRow[row];
        return cost;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int FirstShared(ReadOnlySpan<ulong> left, ReadOnlySpan<ulong> right)
    {
        for (int word = 0; word < left.Length; word++)
        {
            if ((left[word] & right[word]) is not 0 and var shared)
                return (word << 6) + BitOperations.TrailingZeroCount(shared);
        }
        return -1;
    }
}
