namespace ActorDecoder.Decoding;

/// <summary>
/// The best result of one shot's legs so far: the likeliest solution, or, while there is none, the decisions that
/// left the fewest vertices unsatisfied. This choice is global, and is made by the coordinator.
/// </summary>
internal sealed class BestCandidate(SoftSetup setup)
{
    /// <summary>Solutions whose costs are this close are compared by their <see cref="Degeneracy"/> too.</summary>
    private const int CloseCost = 5 * Prior.StepsPerBit;

    // The solution that is kept need not be the cheapest, since degeneracy counts too.
    private long leastCost, keptCost;
    private long? keptDiscount;

    public Candidate Correction { get; } = new(setup.Code.Qubits);

    public DecodeStage Stage { get; private set; }

    /// <summary>The leg after which the correction was found.</summary>
    public int Leg { get; private set; }

    /// <summary>The vertices whose syndrome the correction misses.</summary>
    public int Unmet { get; private set; }

    public bool IsSolution => Unmet == 0;

    /// <summary>The votes of the solutions that have the least cost seen. A cheaper one starts the count again.</summary>
    public int Votes { get; private set; }

    public void Clear() => (Unmet, Votes, leastCost) = (int.MaxValue, 0, long.MaxValue);

    /// <summary>Keeps decisions that are no solution, but miss fewer vertices than any before them.</summary>
    public void KeepNearMiss(Candidate decisions, int unmet, DecodeStage stage, int leg) => Keep(decisions, unmet, stage, leg);

    /// <summary>Counts a solution's votes, and keeps it if it is likelier than the one kept.</summary>
    public void WeighSolution(Candidate solution, DecodeStage stage, int leg)
    {
        long cost = setup.Cost(solution);
        CountVotes(cost, stage == DecodeStage.Osd ? LegPlan.OsdVotes : LegPlan.LocalVotes);

        long? discount = null;
        if (IsSolution)
        {
            long gain = keptCost - cost;
            if (Math.Abs(gain) <= CloseCost && !solution.IsSameAs(Correction))
            {
                discount = setup.Degeneracy.Discount(solution);
                keptDiscount ??= setup.Degeneracy.Discount(Correction);
                gain += discount.Value - keptDiscount.Value;
            }

            // On a tie the vertices' own solution replaces one from OSD, so that OSD is named only where it mattered.
            bool winsTie = Stage == DecodeStage.Osd && stage != DecodeStage.Osd;
            if (gain < 0 || (gain == 0 && !winsTie))
                return;
        }
        Keep(solution, unmet: 0, stage, leg);
        (keptCost, keptDiscount) = (cost, discount);
    }

    private void CountVotes(long cost, int votes)
    {
        if (cost < leastCost)
            (leastCost, Votes) = (cost, votes);
        else if (cost == leastCost)
            Votes += votes;
    }

    private void Keep(Candidate candidate, int unmet, DecodeStage stage, int leg)
    {
        candidate.CopyTo(Correction);
        (Unmet, Stage, Leg) = (unmet, stage, leg);
    }
}
