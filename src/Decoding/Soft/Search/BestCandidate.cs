namespace ActorDecoder.Decoding;

/// <summary>
/// The best result of one shot's legs so far: the likeliest solution, or, while there is none, the decisions that
/// left the fewest vertices unsatisfied. This choice is global, and is made by the coordinator.
/// </summary>
internal sealed class BestCandidate(SoftSetup setup)
{
    /// <summary>Solutions whose costs are this close are compared by their <see cref="Degeneracy"/> too.</summary>
    private const int CloseCost = 5 * Prior.StepsPerBit;

    private SquarePriors priors = setup.Priors;
    private long keptCost;
    private long? keptDiscount;

    public Candidate Correction { get; } = new(setup.Code.Qubits);

    public DecodeStage Stage { get; private set; }

    /// <summary>The least cost of any solution. The one kept may cost more, since degeneracy counts too.</summary>
    public long LeastCost { get; private set; }

    /// <summary>The vertices whose syndrome the correction misses.</summary>
    public int Unmet { get; private set; }

    public bool IsSolution => Unmet == 0;

    /// <summary>The votes of the solutions that have the least cost seen. A cheaper one starts the count again.</summary>
    public int Votes { get; private set; }

    /// <summary>The <see cref="Decoding.Margin"/> of the first solution of the least cost, on a small code.</summary>
    public int Margin { get; private set; }

    public void Clear(SquarePriors ofShot) => (priors, Unmet, Votes, LeastCost) = (ofShot, int.MaxValue, 0, long.MaxValue);

    /// <summary>Keeps decisions that are no solution, but miss fewer vertices than any before them.</summary>
    public void KeepNearMiss(Candidate decisions, int unmet, DecodeStage stage) => Keep(decisions, unmet, stage);

    /// <summary>Counts a solution's votes, and keeps it if it is likelier than the one kept.</summary>
    public void WeighSolution(Candidate solution, DecodeStage stage)
    {
        long cost = priors.Cost(solution);
        if (cost < LeastCost && cost > priors.LeastCost && setup.Plan.IsSmall)
            Margin = setup.Margin.Of(solution, priors);
        CountVotes(cost, stage == DecodeStage.Osd ? SearchPlan.OsdVotes : SearchPlan.LocalVotes);

        long? discount = null;
        if (IsSolution)
        {
            long gain = keptCost - cost;
            if (Math.Abs(gain) <= CloseCost && !solution.IsSameAs(Correction))
            {
                discount = setup.Degeneracy.Discount(solution, priors);
                keptDiscount ??= setup.Degeneracy.Discount(Correction, priors);
                gain += discount.Value - keptDiscount.Value;
            }

            // On a tie the vertices' own solution replaces one from OSD, so that OSD is named only where it mattered.
            bool winsTie = Stage == DecodeStage.Osd && stage != DecodeStage.Osd;
            if (gain < 0 || (gain == 0 && !winsTie))
                return;
        }
        Keep(solution, unmet: 0, stage);
        (keptCost, keptDiscount) = (cost, discount);
    }

    private void CountVotes(long cost, int votes)
    {
        if (cost < LeastCost)
            (LeastCost, Votes) = (cost, votes);
        else if (cost == LeastCost)
            Votes += votes;
    }

    private void Keep(Candidate candidate, int unmet, DecodeStage stage)
    {
        candidate.CopyTo(Correction);
        (Unmet, Stage) = (unmet, stage);
    }
}
