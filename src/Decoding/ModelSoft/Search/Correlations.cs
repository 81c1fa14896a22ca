namespace ActorDecoder.Decoding;

/// <summary>
/// Brings back what the vertices lose by seeing only the parts of mixed faults: each side's beliefs tell which faults of
/// the other side are likely. An instance is scratch memory for one thread.
/// </summary>
internal sealed class Correlations(ModelLayout layout, MixedFaults mixed)
{
    /// <summary>A fault that is less likely than this tells the other side nothing.</summary>
    private const int MostTellingBelief = 12 * CostLanes.StepsPerBit;

    private readonly double[] added = new double[layout.Faults];
    private readonly List<int> raised = [];

    /// <summary>
    /// Finds each part's cost given the other side. Its probability is that of the fault itself plus, for each mixed fault
    /// that holds it, the belief in the other part times the mixed fault's share of that part's probability.
    /// </summary>
    public void Condition(FaultCosts priors, short[] beliefs, short[] costs)
    {
        double[] chances = priors.Chances;
        foreach (int fault in layout.Whole.Faults)
        {
            if (beliefs[fault] >= MostTellingBelief)
                continue;
            int part = layout.ModelFault[fault];
            double odds = CostLanes.Odds(Math.Max((int)beliefs[fault], -MostTellingBelief));
            double perChance = odds / (1 + odds) / mixed.ChanceOfPart(part, chances);
            foreach (int holder in mixed.Holding(part))
            {
                if (chances[holder] == 0)
                    continue;
                int other = layout.FaultOfModelFault[mixed.OtherPart(holder, part)];
                if (added[other] == 0)
                    raised.Add(other);
                added[other] += chances[holder] * perChance;
            }
        }

        priors.OwnCosts.CopyTo(costs, 0);
        foreach (int fault in raised)
        {
            costs[fault] = FaultCosts.CostOf(Math.Min(0.5, chances[layout.ModelFault[fault]] + added[fault]));
            added[fault] = 0;
        }
        raised.Clear();
    }

    /// <summary>
    /// Where a correction has both parts of a mixed fault that is likelier than the two, puts that in their place.
    /// </summary>
    public void Join(Span<ulong> correction, double[] chances)
    {
        foreach (int part in Bits.SupportArray(correction))
        {
            var (best, bestGain) = (-1, 1.0);
            foreach (int holder in Bits.Get(correction, part) ? mixed.Holding(part) : [])
            {
                int other = mixed.OtherPart(holder, part);
                double gain = Bits.Get(correction, other) ? chances[holder] / (chances[part] * chances[other]) : 0;
                if (gain > bestGain)
                    (best, bestGain) = (holder, gain);
            }
            if (best < 0)
                continue;
            Bits.Flip(correction, best);
            Bits.Flip(correction, part);
            Bits.Flip(correction, mixed.OtherPart(best, part));
        }
    }
}
