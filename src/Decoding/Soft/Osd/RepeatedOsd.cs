using System.Runtime.CompilerServices;

namespace ActorDecoder.Decoding;

/// <summary>
/// Ordered statistics decoding for a small matrix that is solved again and again. It makes the most suspect independent
/// faults the pivots and solves the syndrome on them. Then a <see cref="BeamSearch"/> adds other faults where that
/// lowers the cost. Earlier calls only save time: no result depends on them. One thread's own.
/// </summary>
internal sealed class RepeatedOsd
{
    /// <summary>Faults are ranked by a number below this, the most suspect lowest.</summary>
    private const int Levels = 384;

    private readonly Tableau tableau;
    private readonly int[] order, levelStarts = new int[Levels + 1];
    private readonly BeamSearch beam;

    // Vectors over the tableau's rows.
    private readonly ulong[] open, unsuspected, solution;

    public RepeatedOsd(ReducedChecks checks)
    {
        tableau = checks.CreateTableau();
        beam = new BeamSearch(tableau);
        order = new int[checks.Faults];
        (open, unsuspected, solution) = (new ulong[tableau.Words], new ulong[tableau.Words], new ulong[tableau.Words]);
    }

    /// <summary>Replaces a set of faults by a cheap one that has the same syndrome.</summary>
    /// <param name="faults">A vector over the faults.</param>
    /// <param name="levels">How little each fault is suspected, which is clamped to the <see cref="Levels"/>.</param>
    /// <param name="costs">The cost of each fault, at least 0.</param>
    /// <param name="limits">How far to search.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(Span<ulong> faults, ReadOnlySpan<int> levels, ReadOnlySpan<int> costs, BeamLimits limits)
    {
        Sort(levels);
        ChoosePivots();

        Array.Clear(solution);
        foreach (int fault in Bits.Support(faults))
        {
            int place = tableau.PlaceOf(fault);
            if (place >= 0)
                Bits.Flip(solution, place);
            else
                tableau.AddColumn(~place, solution);
        }
        faults.Clear();
        beam.Improve(solution, costs, limits, faults);
    }

    /// <summary>A counting sort, which leaves the faults of one level in their own order.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sort(ReadOnlySpan<int> levels)
    {
        var (starts, sorted) = (levelStarts, order);
        Array.Clear(starts);
        foreach (int level in levels)
            starts[Math.Clamp(level, 0, Levels - 1) + 1]++;
        for (int level = 0, sum = 0; level < starts.Length; level++)
            starts[level] = sum += starts[level];
        for (int fault = 0; fault < levels.Length; fault++)
            sorted[starts[Math.Clamp(levels[fault], 0, Levels - 1)]++] = fault;
    }

    /// <summary>Goes through the faults in order, and gives each a row that no earlier one has, if it can have one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ChoosePivots()
    {
        int rows = tableau.Rows;
        Array.Fill(open, ulong.MaxValue);

        // Any open row would do, but an old pivot that is still suspect would only have to be exchanged back in.
        Array.Clear(unsuspected);
        foreach (int fault in order.AsSpan(rows))
        {
            if (tableau.PlaceOf(fault) is >= 0 and var row)
                Bits.Flip(unsuspected, row);
        }

        for (int i = 0, chosen = 0; chosen < rows; i++)
        {
            int row = tableau.PlaceOf(order[i]);
            if (row < 0)
            {
                int column = ~row;
                row = tableau.FirstRowOf(column, unsuspected);
                if (row < 0)
                    row = tableau.FirstRowOf(column, open);
                if (row < 0)
                    continue;
                tableau.Exchange(row, column);
            }
            open[row >> 6] &= ~(1UL << row);
            unsuspected[row >> 6] &= ~(1UL << row);
            chosen++;
        }
    }
}
