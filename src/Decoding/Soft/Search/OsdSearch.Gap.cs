namespace ActorDecoder.Decoding;

// The search for the next logical class, once the answer is given.
internal sealed partial class OsdSearch
{
    /// <summary>The attempts that look for a rival once the answer is given.</summary>
    private const int GapAttempts = 3;

    /// <summary>ln(P(the answer's class) / P(the next class)), after <see cref="SearchForGap"/>.</summary>
    public float Gap { get; private set; }

    /// <summary>Looks for the next class, once the answer is given. Whatever it finds, the answer stands.</summary>
    public IEnumerable<Order> SearchForGap(Action<LegSummary>? onLegEnd)
    {
        if (!best.IsSolution)
            yield break;
        int[] answer = Bits.SupportArray(best.Faults);
        candidates.MostExtra = long.MaxValue;
        var limits = new OsdLimits(rules.MostOsdRows, BeamWidth: 0, CyclesPerFault: 0, NeedsRival: true);
        if (answer.Length == 0)
        {
            candidate.CopyFrom(best);
            int first = Array.FindIndex(layout.ClassOfFault!, change => change != 0);
            Improve(first < 0 ? [] : [layout.DetectorsOfFault[first][0]], limits);
        }
        for (int attempt = 0; answer.Length > 0 && attempt < GapAttempts; attempt++)
        {
            HashSet<int> everywhere = [.. answer.Select(layout.HomeOf)];
            foreach (var order in Refocus(everywhere, pushes: true))
                yield return order;
            onLegEnd?.Invoke(new(clock.IsSolved, RunsOsd: true));
            yield return AskForBeliefs();
            doubtful.AddRange(everywhere.Order());
            WeighLeg(limits);
        }

        candidates.Review(most: CycleSearch.Variants);
        long least = CostOfUnseenLogical();
        foreach (var rival in candidates.Rivals.Where(rival => rival.Extra - MostDegeneracy < least))
            least = Math.Min(least, Weigh(rival).Extra);
        bool isBeaten = tools.Pieces.ClassOf(answer) != tools.Pieces.ClassOf(Bits.SupportArray(best.Faults));
        const double NatsPerStep = 0.6931471805599453 / Costs.Bit;
        Gap = isBeaten ? 0 : least >= Costs.Impossible / 2 ? float.PositiveInfinity : (float)(Math.Max(0, least) * NatsPerStep);
    }

    /// <summary>The cost of the cheapest fault that flips an observable and no detector.</summary>
    private long CostOfUnseenLogical() =>
        layout.UnseenLogicals.Select(best.Priors.CostOfModelFault).DefaultIfEmpty(int.MaxValue).Min();
}
