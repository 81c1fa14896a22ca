namespace ActorDecoder.Decoding;

/// <summary>A set of faults that leads from the best correction to a solution in another logical class.</summary>
/// <param name="Faults">The faults to flip, ascending.</param>
/// <param name="Class">The change of class.</param>
/// <param name="Extra">How much more that solution costs.</param>
internal readonly record struct Rival(int[] Faults, ulong Class, long Extra)
{
    /// <summary>Whether it may yet turn out cheaper. The more faults it has, the more a further search can take off it.</summary>
    public bool IsClose => Extra < (4 + Faults.Length) * Costs.Bit / 2;
}

/// <summary>
/// The best correction of one shot, and its rivals. Each piece in which a candidate differs is taken or left on its own, so each
/// hard spot keeps the best that was found for it. A rival is the cheapest known way into one other class at one spot.
/// </summary>
internal sealed class Candidates(Correction best, Pieces pieces)
{
    /// <summary>Within one class, only pieces of more faults than these show that the search has not settled.</summary>
    private const int LargeChange = 6, LargeDissent = 8;

    private readonly List<Rival> rivals = [];

    // The pieces of the last candidate that were not taken.
    private readonly List<int[]> refused = [];
    private bool hasChanged;

    public List<Rival> Rivals => rivals;

    /// <summary>The sets of faults by which two solutions of one class were seen to differ, each under its key.</summary>
    public Dictionary<ulong, int[]> Equivalences { get; } = [];

    /// <summary>The latest stage that gave a part of the correction.</summary>
    public DecodeStage Stage { get; private set; }

    /// <summary>Called for a piece that was taken, and changed the class or the events that are left.</summary>
    public required Action<int[]> OnChange { get; init; }

    /// <summary>Called for a piece of a candidate that was not taken, but shows that the search has not seen all yet.</summary>
    public required Action<int[]> OnDissent { get; init; }

    /// <summary>Rivals that cost this much more are forgotten.</summary>
    public long MostExtra { get; set; }

    public void Reset()
    {
        rivals.Clear();
        Equivalences.Clear();
        (Stage, hasChanged, MostExtra) = (DecodeStage.Local, false, SearchRules.FarRival);
    }

    /// <summary>Takes the pieces of a candidate that leave fewer events, or as many at a lower cost.</summary>
    public void Offer(Correction candidate, DecodeStage stage) => Offer(candidate.DifferenceTo(best), stage, isCandidate: true);

    /// <summary>The same for the last candidate with some faults flipped, which is no opinion of its own.</summary>
    public void OfferVariants(List<int[]> variants)
    {
        int[][] ofCandidate = [.. refused];
        foreach (int[] flipped in variants)
        {
            int[] difference = flipped;
            foreach (int[] piece in ofCandidate)
                difference = Pieces.Overlap(piece, flipped) ? Pieces.Sum(difference, piece) : difference;
            Offer(difference, DecodeStage.Osd, isCandidate: false);
        }
    }

    /// <summary>Takes a set of faults as a whole if that is better, or else keeps it as a rival.</summary>
    public void Try(int[] faults)
    {
        if (IsBetter(faults))
            Take(faults, DecodeStage.Osd);
        else
            Weigh(faults, isCandidate: false);
    }

    /// <summary>Flips a set of faults, and keeps the way back as a rival if it leads to another class.</summary>
    private void Take(int[] faults, DecodeStage stage)
    {
        bool keepsEvents = pieces.FlipsNothing(faults);
        best.Flip(faults);
        (hasChanged, Stage) = (true, Stage > stage ? Stage : stage);
        if (!keepsEvents || faults.Length > LargeChange || pieces.ClassOf(faults) != 0)
            OnChange(faults);
        if (!keepsEvents)
            return;

        // A rival's faults still lead to a solution, but no longer to the same one. Both are kept.
        var overlapping = rivals.FindAll(rival => Pieces.Overlap(rival.Faults, faults));
        rivals.RemoveAll(rival => rival.Faults.AsSpan().SequenceEqual(faults));
        Remember(faults);
        foreach (var rival in overlapping)
            Remember(Pieces.Sum(rival.Faults, faults));
    }

    /// <summary>Takes a rival whose class is likelier, though it may cost more.</summary>
    public void Prefer(int[] faults)
    {
        Take(faults, DecodeStage.Osd);
        Reprice();
        hasChanged = false;
    }

    /// <summary>Prices the rivals anew, takes those that have become cheaper than the best, and sorts the rest.</summary>
    /// <param name="most">How many to keep.</param>
    public void Review(int most)
    {
        while (hasChanged)
        {
            hasChanged = false;
            Reprice();
            if (rivals.Count > 0 && rivals.MinBy(rival => rival.Extra) is { Extra: < 0 } cheaper)
                Take(cheaper.Faults, DecodeStage.Osd);
        }
        Rival[] kept = [.. rivals.Where(rival => rival.Extra < MostExtra).OrderBy(rival => rival.Extra).Take(most)];
        rivals.Clear();
        rivals.AddRange(kept);
    }

    private void Reprice()
    {
        for (int i = 0; i < rivals.Count; i++)
            rivals[i] = rivals[i] with { Extra = best.CostChange(rivals[i].Faults) };
    }

    private void Offer(int[] difference, DecodeStage stage, bool isCandidate)
    {
        refused.Clear();
        foreach (int[] piece in pieces.Split(difference))
        {
            if (IsBetter(piece))
                Take(piece, stage);
            else
                refused.Add(piece);
        }

        foreach (var group in pieces.Correlated(refused).ToList())
        {
            int[] joint = Join(group);
            if (IsBetter(joint))
            {
                Take(joint, stage);
                refused.RemoveAll(piece => Pieces.Overlap(piece, joint));
            }
            else
            {
                Weigh(joint, isCandidate);
            }
        }
        foreach (int[] piece in refused)
            Weigh(piece, isCandidate);
    }

    private bool IsBetter(int[] faults) =>
        best.EventChange(faults) is var more && (more < 0 || (more == 0 && best.CostChange(faults) < 0));

    /// <summary>The sum of correlated pieces, without those of no class that only add to its cost.</summary>
    private int[] Join(List<int[]> group)
    {
        int[] joint = group.Aggregate((sum, piece) => Pieces.Sum(sum, piece));
        foreach (int[] piece in group.Where(piece => pieces.ClassOf(piece) == 0))
        {
            int[] without = Pieces.Sum(joint, piece);
            if (best.CostChange(without) < best.CostChange(joint))
                joint = without;
        }
        return joint;
    }

    private void Weigh(int[] piece, bool isCandidate)
    {
        bool isNews = !pieces.FlipsNothing(piece) || Remember(piece)
            || (piece.Length > LargeDissent && pieces.ClassOf(piece) == 0);
        if (isNews && isCandidate)
            OnDissent(piece);
    }

    /// <summary>Keeps a set as a rival, or improves with it the rival that it overlaps in the same class.</summary>
    /// <returns>Whether that class is new there, or has come close.</returns>
    private bool Remember(int[] faults)
    {
        ulong change = pieces.ClassOf(faults);
        if (change == 0)
        {
            Equivalences.TryAdd(Pieces.KeyOf(faults), faults);
            return false;
        }
        Rival offered = new(faults, change, best.CostChange(faults));
        hasChanged |= offered.Extra < 0;
        int place = rivals.FindIndex(rival => rival.Class == change && Pieces.Overlap(rival.Faults, faults));
        if (place < 0)
        {
            if (offered.Extra < MostExtra)
                rivals.Add(offered);
            return true;
        }

        var known = rivals[place] with { Extra = best.CostChange(rivals[place].Faults) };
        var merged = offered.Extra < known.Extra ? offered : known;
        var differences = pieces.Split(Pieces.Sum(known.Faults, faults));
        foreach (int[] piece in differences.Where(piece => pieces.ClassOf(piece) == 0))
        {
            Equivalences.TryAdd(Pieces.KeyOf(piece), piece);
            int[] other = Pieces.Sum(merged.Faults, piece);
            if (best.CostChange(other) is var extra && extra < merged.Extra)
                merged = new(other, change, extra);
        }
        rivals[place] = merged;
        hasChanged |= merged.Extra < 0;
        return merged.Extra < known.Extra && merged.IsClose;
    }
}
