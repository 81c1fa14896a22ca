namespace ActorDecoder.Decoding;

/// <summary>
/// Operations on sets of faults, each an ascending list. The difference of two solutions falls into <i>pieces</i> that share no
/// detector, and any choice of those gives a solution again. One thread's own.
/// </summary>
internal sealed class Pieces(SoftLayout layout)
{
    // One more than the place in the list of some fault that flips each detector, or 0.
    private readonly int[] memberAfter = new int[layout.Detectors];

    /// <summary>The faults that only one of two sets has.</summary>
    public static int[] Sum(ReadOnlySpan<int> left, ReadOnlySpan<int> right)
    {
        var sum = new int[left.Length + right.Length];
        int count = 0;
        for (int i = 0, j = 0; i < left.Length || j < right.Length;)
        {
            int nextLeft = i < left.Length ? left[i] : int.MaxValue, nextRight = j < right.Length ? right[j] : int.MaxValue;
            if (nextLeft != nextRight)
                sum[count++] = Math.Min(nextLeft, nextRight);
            i += nextLeft <= nextRight ? 1 : 0;
            j += nextRight <= nextLeft ? 1 : 0;
        }
        return count == sum.Length ? sum : sum[..count];
    }

    /// <summary>The sum of a random word for each fault, by which a set is known.</summary>
    public static ulong KeyOf(ReadOnlySpan<int> faults)
    {
        ulong key = 0;
        foreach (int fault in faults)
            key ^= ModelFacts.Key(fault);
        return key;
    }

    public static bool Overlap(ReadOnlySpan<int> left, ReadOnlySpan<int> right)
    {
        for (int i = 0, j = 0; i < left.Length && j < right.Length;)
        {
            if (left[i] == right[j])
                return true;
            (left[i] < right[j] ? ref i : ref j)++;
        }
        return false;
    }

    /// <summary>A word for the change of the logical class that flipping a set makes, or 0 if it makes none.</summary>
    public ulong ClassOf(ReadOnlySpan<int> faults)
    {
        var classes = layout.ClassOfFault;
        if (classes is null && faults.Length <= SearchRules.LargestHarmlessPiece)
            return 0;
        ulong sum = 0;
        foreach (int fault in faults)
            sum ^= classes?[fault] ?? ModelFacts.Key(fault);
        return sum;
    }

    /// <summary>Whether a set flips no detector. One that only moves events leaves as many, but leads to no solution.</summary>
    public bool FlipsNothing(ReadOnlySpan<int> faults)
    {
        var (keys, sum) = (layout.Keys, 0UL);
        foreach (int fault in faults)
            sum ^= keys[fault];
        return sum == 0;
    }

    public List<int[]> Split(int[] faults)
    {
        var joined = new DisjointSets(faults.Length);
        for (int member = 0; member < faults.Length; member++)
        {
            foreach (int detector in layout.DetectorsOfFault[faults[member]])
            {
                if (memberAfter[detector] > 0)
                    joined.Join(memberAfter[detector] - 1, member);
                memberAfter[detector] = member + 1;
            }
        }

        List<int[]> pieces = new(joined.Count);
        var filling = new (int[]? Piece, int Count)[faults.Length];
        for (int member = 0; member < faults.Length; member++)
        {
            foreach (int detector in layout.DetectorsOfFault[faults[member]])
                memberAfter[detector] = 0;
            ref var own = ref filling[joined.Find(member)];
            if (own.Piece is null)
                pieces.Add(own.Piece = new int[joined.SizeOf(member)]);
            own.Piece[own.Count++] = faults[member];
        }
        return pieces;
    }

    /// <summary>The groups of several pieces that hold the two parts of a mixed fault, and so may gain only together.</summary>
    public IEnumerable<List<int[]>> Correlated(List<int[]> pieces)
    {
        if (layout.Pairs is not { } pairs || pieces.Count < 2)
            return [];
        Dictionary<int, int> pieceOf = [];
        var joined = new DisjointSets(pieces.Count);
        for (int piece = 0; piece < pieces.Count; piece++)
        {
            foreach (int fault in pieces[piece])
            {
                pieceOf[fault] = piece;
                foreach (ref readonly var pairing in pairs.Of(fault))
                    joined.Join(piece, pieceOf.GetValueOrDefault(pairing.Partner, piece));
            }
        }
        return joined.Count == pieces.Count ? [] : Enumerable.Range(0, pieces.Count)
            .Where(piece => joined.SizeOf(piece) > 1)
            .GroupBy(joined.Find, piece => pieces[piece])
            .Select(group => group.ToList());
    }
}
