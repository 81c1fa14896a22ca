using System.Runtime.CompilerServices;

namespace ActorDecoder.Core;

/// <summary>
/// Picks each of many positions with probability p, at one random number and one look-up for each position picked.
/// Walker's alias method draws the gap to the next one. Resumed runs depend on this exact sequence, so the table is
/// built without library functions, whose last digit differs between platforms.
/// </summary>
internal sealed class GapTable
{
    private const int IndexBits = 10, Size = 1 << IndexBits;

    // The outcome that stands for all longer gaps: it skips this many positions and picks none, which is exact
    // since the geometric distribution has no memory.
    private const int Skip = Size - 1;
    private const long Column = 1L << 52;

    // For each column, the share that is its own outcome, above the outcome that takes the rest.
    private readonly long[] columns = new long[Size];

    public GapTable(double p)
    {
        var shares = new long[Size];
        double reached = Column * (double)Size;
        for (int gap = 0; gap < Skip; gap++, reached *= 1 - p)
            shares[gap] = (long)(reached * p);
        shares[Skip] = (long)reached;
        shares[Array.IndexOf(shares, shares.Max())] += (Column * Size) - shares.Sum();

        Stack<int> light = [], heavy = [];
        for (int gap = 0; gap < Size; gap++)
            (shares[gap] < Column ? light : heavy).Push(gap);
        while (light.TryPop(out int gap))
        {
            int donor = heavy.Pop();
            columns[gap] = (shares[gap] << IndexBits) | (long)donor;
            shares[donor] -= Column - shares[gap];
            (shares[donor] < Column ? light : heavy).Push(donor);
        }
        foreach (int gap in heavy)
            columns[gap] = gap;
    }

    /// <summary>
    /// The next position picked from <paramref name="start"/> on, or at least <paramref name="end"/> if there is none.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Next(ref SeededRandom random, int start, int end)
    {
        int gap;
        do
        {
            ulong draw = random.Next();
            int own = (int)draw & (Size - 1);
            long column = columns[own];

            // A mask in place of a branch, which would be mispredicted for every other error.
            int alias = (int)column & (Size - 1), isOwn = (int)(((long)(draw >> 12) - (column >> IndexBits)) >> 63);
            gap = alias ^ ((alias ^ own) & isOwn);
            start += gap;
        }
        while (gap == Skip && start < end);
        return start;
    }
}
