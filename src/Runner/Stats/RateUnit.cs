namespace ActorDecoder.Runner;

/// <summary>What a failure rate is counted for: a shot, or each of its logical qubits, each of its cycles, or both.</summary>
internal readonly record struct RateUnit(bool PerLogicalQubit, bool PerCycle)
{
    /// <summary>The words after "per".</summary>
    public string Name => (PerLogicalQubit, PerCycle) switch
    {
        (true, true) => "logical qubit and cycle",
        (true, false) => "logical qubit",
        (false, true) => "cycle",
        _ => "shot",
    };

    /// <summary>
    /// The rate at which each of <paramref name="parts"/> independent parts must fail for a shot to fail at
    /// <paramref name="shotRate"/>: 1 - (1 - shotRate)^(1 / parts).
    /// </summary>
    public static double PerPart(double shotRate, double parts)
    {
        // Below this, 1 - shotRate would lose more digits than the series' first term is off by.
        const double Tiny = 1e-8;
        if (parts == 1 || shotRate < Tiny)
            return shotRate / parts;
        return 1 - Math.Pow(1 - shotRate, 1 / parts);
    }
}
