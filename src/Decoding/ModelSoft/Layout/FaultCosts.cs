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

    /// <summary>The faults with a probability above ½, by their numbers in the model.</summary>
    public List<int> Presumed { get; } = [];

    /// <param name="probabilities">The probability of each of the model's faults.</param>
    public void Set(ReadOnlySpan<double> probabilities)
    {
        Presumed.Clear();
        for (int fault = 0; fault < probabilities.Length; fault++)
        {
            if (probabilities[fault] > 0.5)
                Presumed.Add(fault);
        }

        var (lastProbability, lastCost) = (double.NaN, (short)0);
        for (int fault = 0; fault < Costs.Length; fault++)
        {
            if (layout.ModelFault[fault] < 0)
            {
                Costs[fault] = CostLanes.Frozen;
                continue;
            }
            double probability = probabilities[layout.ModelFault[fault]];
            if (probability != lastProbability)
                (lastProbability, lastCost) = (probability, CostOf(probability));
            Costs[fault] = lastCost;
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
}
