using System.Runtime.InteropServices;

namespace ActorDecoder.Decoding;

/// <summary>How a candidate compared with the best correction before it.</summary>
/// <param name="LargestDifference">The size of the largest connected set of faults in which they differed.</param>
/// <param name="LargestTaken">The size of the largest such set in which the candidate was better, or 0.</param>
internal readonly record struct Comparison(int LargestDifference, int LargestTaken);

/// <summary>
/// The best correction of one shot so far. The faults in which a candidate differs from it fall into sets that share no
/// detector, and each set is taken or left on its own. So each hard spot keeps the best that any leg found for it.
/// </summary>
internal sealed class BestCorrection(ModelLayout layout)
{
    private readonly ulong[] faults = new ulong[Bits.WordsFor(layout.Faults)];

    // Scratch: the faults in which a candidate differs, and for each of their detectors one of them.
    private readonly HashSet<int> difference = [];
    private readonly Dictionary<int, int> memberAtDetector = [];

    /// <summary>What the correction leaves of each vertex's local syndrome.</summary>
    public int[] Residuals { get; } = new int[layout.Vertices];

    public ReadOnlySpan<ulong> Faults => faults;

    public bool IsSolution => !Residuals.AsSpan().ContainsAnyExcept(0);

    /// <summary>Starts with no faults, for these local syndromes.</summary>
    public void Reset(int[] syndromes)
    {
        Array.Clear(faults);
        syndromes.CopyTo(Residuals, 0);
    }

    public void Flip(ReadOnlySpan<int> flipped)
    {
        foreach (int fault in flipped)
        {
            Bits.Flip(faults, fault);
            layout.AddColumns(fault, Residuals);
        }
    }

    /// <summary>The correction's faults among those of a region.</summary>
    public List<int> Within(Region region)
    {
        List<int> found = [];
        if (region.IsWhole)
        {
            foreach (int fault in Bits.Support(faults))
                found.Add(fault);
            return found;
        }
        foreach (int fault in region.Faults)
        {
            if (Bits.Get(faults, fault))
                found.Add(fault);
        }
        return found;
    }

    /// <summary>
    /// Takes each part of a candidate for a region that leaves fewer detection events, or as many at a lower cost.
    /// </summary>
    public Comparison Offer(Region region, List<int> candidate, short[] costs)
    {
        difference.Clear();
        difference.UnionWith(Within(region));
        foreach (int fault in candidate)
        {
            if (!difference.Add(fault))
                difference.Remove(fault);
        }

        var (largest, largestTaken) = (0, 0);
        foreach (var set in ConnectedSets())
        {
            largest = Math.Max(largest, set.Count);
            if (TakeIfBetter(CollectionsMarshal.AsSpan(set), costs))
                largestTaken = Math.Max(largestTaken, set.Count);
        }
        return new Comparison(largest, largestTaken);
    }

    private bool TakeIfBetter(ReadOnlySpan<int> set, short[] costs)
    {
        var (moreEvents, moreCost) = (0, 0L);
        foreach (int fault in set)
        {
            moreCost += Bits.Get(faults, fault) ? -costs[fault] : costs[fault];
            Bits.Flip(faults, fault);
            foreach (int detector in layout.DetectorsOfFault[fault])
            {
                int bit = layout.BitOfDetector[detector];
                ref int residual = ref Residuals[layout.VertexOfDetector[detector]];
                residual ^= bit;
                moreEvents += (residual & bit) != 0 ? 1 : -1;
            }
        }
        if (moreEvents < 0 || (moreEvents == 0 && moreCost < 0))
            return true;
        Flip(set);
        return false;
    }

    /// <summary>The difference, in sets that share no detector.</summary>
    private IEnumerable<List<int>> ConnectedSets()
    {
        int[] members = [.. difference];
        var joined = new DisjointSets(members.Length);
        memberAtDetector.Clear();
        for (int member = 0; member < members.Length; member++)
        {
            foreach (int detector in layout.DetectorsOfFault[members[member]])
            {
                if (!memberAtDetector.TryAdd(detector, member))
                    joined.Join(memberAtDetector[detector], member);
            }
        }

        var sets = new List<int>?[members.Length];
        for (int member = 0; member < members.Length; member++)
            (sets[joined.Find(member)] ??= []).Add(members[member]);
        return sets.OfType<List<int>>();
    }
}
