using System.Runtime.CompilerServices;

namespace ActorDecoder.Decoding;

/// <summary>How far a <see cref="BeamSearch"/> goes.</summary>
/// <param name="Width">About how many solutions are in the beam.</param>
/// <param name="CostToBeat">The search gives up where it is far above this.</param>
internal readonly record struct BeamLimits(int Width, long CostToBeat = long.MaxValue);

/// <summary>
/// Looks for a cheaper solution than the one on a tableau's pivots alone. Adding a column's fault, and flipping the pivots that
/// the column marks, keeps the syndrome. Each step adds every column to each of the solutions in the <i>beam</i>, and the
/// cheapest results are the next beam. Ties are broken by the faults alone, never by where the tableau holds them.
/// </summary>
internal sealed class BeamSearch(Tableau tableau)
{
    /// <summary>A beam whose best solution has this many faults more than the one to beat will hardly catch up.</summary>
    private const int HopelessFaults = 13;

    private readonly int words = tableau.Words;
    private readonly int[] costOfRow = new int[tableau.Rows], nearColumns = new int[tableau.Columns];
    private readonly long[] dearCounts = new long[tableau.PaddedColumns];
    private readonly BeamSelection selection = new();
    private readonly ulong[] fingerprintOfFault =
        [.. Enumerable.Range(1, tableau.Rows + tableau.Columns).Select(fault => SeededRandom.Mix((ulong)fault))];

    // Every solution that was in a beam, and its pivots as a vector over the rows.
    private readonly List<BeamNode> nodes = [];
    private ulong[] rowsOfNodes = new ulong[tableau.Words];

    // The dear rows are the pivots that cost at least half of the most, so a count of them bounds a cost from below.
    private readonly ulong[] dear = new ulong[tableau.Words];
    private int leastDear;
    private bool isBoundExact;

    // The least cost of a fault that is no pivot.
    private int leastOutside;

    /// <summary>Writes the cheapest solution found to a vector over the faults, which must be empty.</summary>
    /// <param name="rows">The solution on the pivots alone.</param>
    /// <param name="costs">The cost of each fault, at least 0.</param>
    /// <param name="limits">How far to go.</param>
    /// <param name="faults">The vector.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Improve(ReadOnlySpan<ulong> rows, ReadOnlySpan<int> costs, BeamLimits limits, Span<ulong> faults)
    {
        PriceRows(costs);
        nodes.Clear();
        rows.CopyTo(rowsOfNodes);
        nodes.Add(new(CostOfRows(rows, column: -1), AddedCost: 0, Fingerprint: 0, Parent: -1, Column: -1));

        // A beam is the nodes from its best one on. After the first step, each must be better than the one before it.
        int best = 0;
        for (int beam = 0; nodes[best].Cost > 0;)
        {
            int next = Step(beam, costs, limits.Width);
            if (next == nodes.Count || (beam > 0 && nodes[next].Cost >= nodes[beam].Cost))
                break;
            if (nodes[next].Cost < nodes[best].Cost)
                best = next;
            if (nodes[next].Cost - (HopelessFaults * leastDear) > limits.CostToBeat)
                break;
            beam = next;
        }

        foreach (int row in Bits.Support(RowsOf(best)))
            Bits.Flip(faults, tableau.FaultOfRow[row]);
        for (int node = best; node > 0; node = nodes[node].Parent)
            Bits.Flip(faults, tableau.FaultOfColumn[nodes[node].Column]);
    }

    private Span<ulong> RowsOf(int node) => rowsOfNodes.AsSpan(node * words, words);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PriceRows(ReadOnlySpan<int> costs)
    {
        var faultOfRow = tableau.FaultOfRow;
        int most = 1;
        for (int row = 0; row < faultOfRow.Length; row++)
            most = Math.Max(most, costOfRow[row] = costs[faultOfRow[row]]);

        leastOutside = most;
        foreach (int fault in tableau.FaultOfColumn)
            leastOutside = Math.Min(leastOutside, costs[fault]);

        Array.Clear(dear);
        (leastDear, isBoundExact) = (most, true);
        for (int row = 0; row < faultOfRow.Length; row++)
        {
            int cost = costOfRow[row];
            isBoundExact &= cost == 0 || cost == most;
            if (2 * cost < most)
                continue;
            leastDear = Math.Min(leastDear, cost);
            Bits.Flip(dear, row);
        }
    }

    /// <summary>Adds the next beam to the nodes, and returns where it starts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Step(int beam, ReadOnlySpan<int> costs, int width)
    {
        int next = nodes.Count;
        selection.Start(width, nodes[beam].Cost, leastDear);
        for (int node = beam; node < next; node++)
            Extend(node, costs);
        selection.AddTo(nodes);

        if (rowsOfNodes.Length < nodes.Count * words)
            Array.Resize(ref rowsOfNodes, 2 * nodes.Count * words);
        for (int node = next; node < nodes.Count; node++)
        {
            RowsOf(nodes[node].Parent).CopyTo(RowsOf(node));
            tableau.AddColumn(nodes[node].Column, RowsOf(node));
        }
        return next;
    }

    /// <summary>Offers the next beam each solution that has one fault more than a node's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Extend(int node, ReadOnlySpan<int> costs)
    {
        var parent = nodes[node];
        var rows = RowsOf(node);
        var faultOfColumn = tableau.FaultOfColumn;
        int mostDear = (selection.MostCost - parent.AddedCost - leastOutside) / leastDear;
        int found = tableau.FindNear(rows, dear, mostDear, nearColumns, dearCounts);
        foreach (int column in nearColumns.AsSpan(0, found))
        {
            int fault = faultOfColumn[column], addedCost = parent.AddedCost + costs[fault];
            int cost = addedCost + ((int)dearCounts[column] * leastDear);
            ulong fingerprint = parent.Fingerprint ^ fingerprintOfFault[fault];
            if (!selection.HasRoomFor(cost, fingerprint) || HasColumn(node, column))
                continue;
            if (!isBoundExact)
                cost = addedCost + CostOfRows(rows, column);
            selection.Offer(new(cost, addedCost, fingerprint, node, column));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool HasColumn(int node, int column)
    {
        for (; node > 0; node = nodes[node].Parent)
        {
            if (nodes[node].Column == column)
                return true;
        }
        return false;
    }

    /// <summary>The cost of some pivots, after those of a column are flipped, if one is given.</summary>
    private int CostOfRows(ReadOnlySpan<ulong> rows, int column)
    {
        int cost = 0;
        for (int word = 0; word < rows.Length; word++)
        {
            foreach (int bit in Word.Support(column < 0 ? rows[word] : rows[word] ^ tableau.WordOf(column, word)))
                cost += costOfRow[(word << 6) + bit];
        }
        return cost;
    }
}
