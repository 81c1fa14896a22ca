namespace ActorDecoder.Decoding;

/// <summary>
/// Priors as the decoder uses them. A fault that is likelier than not is presumed to have happened, and the decoder looks
/// for the faults that differ from that presumption, so no cost is negative.
/// </summary>
internal sealed class FaultCosts(ModelLayout layout)
{
    /// <summary>A probability of 0 or 1 counts as this many bits from even odds.</summary>
    public const int MostBits = 40;

    /// <summary>Each fault's |log2((1 − p) / p)|, in steps of <see cref="CostLanes.StepsPerBit"/>. A gap is frozen.</summary>
    public short[] Costs { get; } = new short[layout.Faults];

    /// <summary>Where there are mixed faults, the cost of each part alone, which <see cref="Costs"/> lumps with them.</summary>
    public short[] OwnCosts { get; } = new short[layout.Mixed is null ? 0 : layout.Faults];

    /// <summary>Where there are mixed faults, the probability that each of the model's faults is not as presumed.</summary>
    public double[] Chances { get; } = new double[layout.Mixed is null ? 0 : layout.Model.Faults];

    /// <summary>A bit for each fault of the model, set if its probability is above ½.</summary>
    public ulong[] Presumed { get; } = new ulong[Bits.WordsFor(layout.Model.Faults)];

    /// <summary>The costs for the model's own probabilities.</summary>
    public static FaultCosts OfModel(ModelLayout layout)
    {
        var costs = new FaultCosts(layout);
        Array.Fill(costs.Costs, CostLanes.Frozen);
        Array.Fill(costs.OwnCosts, CostLanes.Frozen);
        for (int fault = 0; fault < layout.Model.Faults; fault++)
            costs.Set(fault, layout.Model.Probabilities[fault]);
        if (layout.Mixed is { } mixed)
        {
            foreach (int fault in layout.Whole.Faults)
                costs.Lump(mixed, layout.ModelFault[fault]);
        }
        return costs;
    }

    /// <summary>Takes the model's costs, and then the priors that are one shot's own.</summary>
    public void SetForShot(ReadOnlySpan<PriorChange> changes)
    {
        layout.Priors.Costs.CopyTo(Costs, 0);
        layout.Priors.OwnCosts.CopyTo(OwnCosts, 0);
        layout.Priors.Chances.CopyTo(Chances, 0);
        layout.Priors.Presumed.CopyTo(Presumed, 0);
        foreach (var change in changes)
            Set(change.Index, change.X);
        if (layout.Mixed is not { } mixed)
            return;
        foreach (var change in changes)
        {
            var (one, other) = mixed.IsMixed(change.Index) ? mixed.PartsOf(change.Index) : (change.Index, change.Index);
            Lump(mixed, one);
            Lump(mixed, other);
        }
    }

    /// <summary>
    /// Finds the logarithm digit by digit, by squaring, since the last bit of the system's logarithm differs between
    /// machines. Even odds cost one step, so that no correction holds a fault for nothing.
    /// </summary>
    public static short CostOf(double probability)
    {
        double odds = Math.Max(probability, 1 - probability) / Math.Min(probability, 1 - probability);
        if (!(Math.Abs(odds) < 1L << MostBits))
            return MostBits * CostLanes.StepsPerBit;

        int halfSteps = Math.ILogB(odds);
        double rest = Math.ScaleB(odds, -halfSteps);
        for (int digit = 0; digit <= CostLanes.FractionBits; digit++)
        {
            rest *= rest;
            halfSteps *= 2;
            if (rest >= 2)
                (rest, halfSteps) = (rest / 2, halfSteps + 1);
        }
        return (short)Math.Max(1, (halfSteps + 1) / 2);
    }

    private void Set(int modelFault, double probability)
    {
        if (Bits.Get(Presumed, modelFault) != probability > 0.5)
            Bits.Flip(Presumed, modelFault);
        if (layout.Mixed is not null)
            Chances[modelFault] = Math.Min(probability, 1 - probability);
        if (layout.FaultOfModelFault[modelFault] is >= 0 and var fault)
            (layout.Mixed is null ? Costs : OwnCosts)[fault] = CostOf(probability);
    }

    private void Lump(MixedFaults mixed, int part)
    {
        if (layout.FaultOfModelFault[part] is >= 0 and var fault)
            Costs[fault] = CostOf(mixed.ChanceOfPart(part, Chances));
    }
}
