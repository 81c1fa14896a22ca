namespace ActorDecoder.Runner;

/// <summary>The failures among the shots at one noise level.</summary>
internal readonly record struct Rate(double P, long Shots, long Errors)
{
    public static readonly Scale Across = new("physical error rate p", Log: true), Up = new("failure rate per shot", Log: true);

    /// <summary>The cycles or logical qubits of a shot, or their product, if the rate is drawn for each of them.</summary>
    public double Parts { get; init; } = 1;

    /// <summary>The rate for a whole shot.</summary>
    public double Value => (double)Errors / Shots;

    /// <summary>The rate with its 95% interval; without a failure, the interval's upper end as a bound.</summary>
    public Mark Mark()
    {
        var (low, high) = Confidence.Interval(Errors, Shots);
        (low, high) = (RateUnit.PerPart(low, Parts), RateUnit.PerPart(high, Parts));
        return Errors == 0 ? new(P, high, IsUpperBound: true) : new(P, RateUnit.PerPart(Value, Parts), low, high);
    }
}
