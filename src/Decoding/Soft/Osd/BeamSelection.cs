using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ActorDecoder.Decoding;

/// <summary>A solution of a <see cref="BeamSearch"/>: its parent's, with one more column.</summary>
/// <param name="Cost">Its whole cost.</param>
/// <param name="AddedCost">That of its faults outside the pivots.</param>
/// <param name="Fingerprint">A hash of the set of those faults.</param>
/// <param name="Parent">The parent's place among the solutions that were in a beam.</param>
/// <param name="Column">The column.</param>
internal readonly record struct BeamNode(int Cost, int AddedCost, ulong Fingerprint, int Parent, int Column)
{
    public bool IsBetterThan(in BeamNode other) => Cost < other.Cost || (Cost == other.Cost && Fingerprint < other.Fingerprint);
}

/// <summary>
/// Picks about the cheapest of many solutions without sorting them. Each falls into a bin by its cost, and its fingerprint
/// spreads those that tie over a few bins. The lowest bins that together hold enough solutions are kept whole, so the choice
/// does not depend on the order in which they were offered.
/// </summary>
internal sealed class BeamSelection
{
    // The bins reach from so many faults below the cheapest parent to so many above it.
    private const int FaultsBelow = 48, FaultsAbove = 8, BinsPerFault = 8;

    private readonly int[] counts = new int[(FaultsBelow + FaultsAbove) * BinsPerFault];
    private readonly List<(BeamNode Node, int Bin)> offered = [];
    private readonly HashSet<ulong> fingerprints = [];
    private int width, lowestCost, costOfFault, lastBin, inBins;

    /// <summary>No solution that costs more can still be kept.</summary>
    public int MostCost { get; private set; }

    /// <param name="beamWidth">How many solutions are enough.</param>
    /// <param name="parentCost">The cost of the cheapest parent.</param>
    /// <param name="faultCost">The cost of a typical fault.</param>
    public void Start(int beamWidth, int parentCost, int faultCost)
    {
        (width, costOfFault, lowestCost) = (beamWidth, faultCost, parentCost - (FaultsBelow * faultCost));
        Array.Clear(counts);
        offered.Clear();
        fingerprints.Clear();
        (lastBin, inBins) = (counts.Length - 1, 0);
        UpdateMostCost();
    }

    /// <summary>Whether a solution would be kept, as things stand.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool HasRoomFor(int cost, ulong fingerprint) => BinOf(cost, fingerprint) <= lastBin;

    /// <summary>Takes a solution, unless it is too dear or was reached before by another order of its faults.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Offer(in BeamNode node)
    {
        int bin = BinOf(node.Cost, node.Fingerprint);
        if (bin > lastBin || !fingerprints.Add(node.Fingerprint))
            return;
        offered.Add((node, bin));
        counts[bin]++;
        inBins++;
        if (inBins - counts[lastBin] < width)
            return;
        while (inBins - counts[lastBin] >= width)
            inBins -= counts[lastBin--];
        UpdateMostCost();
    }

    /// <summary>Adds the solutions that are kept to a list, the best one first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTo(List<BeamNode> nodes)
    {
        int first = nodes.Count;
        foreach (ref readonly var each in CollectionsMarshal.AsSpan(offered))
        {
            if (each.Bin > lastBin)
                continue;
            nodes.Add(each.Node);
            if (each.Node.IsBetterThan(nodes[first]))
                (nodes[first], nodes[^1]) = (nodes[^1], nodes[first]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int BinOf(int cost, ulong fingerprint) =>
        (Math.Max(0, cost - lowestCost) * BinsPerFault / costOfFault) + (int)(fingerprint % BinsPerFault);

    private void UpdateMostCost() => MostCost = lowestCost + ((((lastBin + 1) * costOfFault) - 1) / BinsPerFault);
}
