namespace ActorDecoder.Runner;

/// <summary>Where the failure rates of a family of codes cross.</summary>
internal static class Threshold
{
    /// <summary>Standard errors by which two rates must differ before their order counts.</summary>
    private const double Significance = 2;

    /// <summary>
    /// The p at which the larger code turns from significantly better to significantly worse, or null if the data shows
    /// no such turn. Between the two levels the difference in log-odds is taken as linear in log p.
    /// </summary>
    public static double? Crossing(IEnumerable<Rate> smaller, IEnumerable<Rate> larger)
    {
        (double P, double Gap)? better = null;
        foreach (var (small, large) in smaller.Join(larger, rate => rate.P, rate => rate.P, (small, large) => (small, large))
            .OrderBy(pair => pair.small.P))
        {
            double pooled = (double)(small.Errors + large.Errors) / (small.Shots + large.Shots);
            double noise = Math.Sqrt(pooled * (1 - pooled) * ((1.0 / small.Shots) + (1.0 / large.Shots)));
            if (small.P <= 0 || Math.Abs(large.Value - small.Value) <= Significance * noise)
                continue;
            double gap = LogOdds(large) - LogOdds(small);
            if (gap < 0)
                better = (small.P, gap);
            else if (better is var (p, lead))
                return p * Math.Pow(small.P / p, lead / (lead - gap));
        }
        return null;
    }

    /// <summary>The crossing of the largest code with the next largest that it crosses.</summary>
    public static double? Of(IEnumerable<(int Qubits, IReadOnlyList<Rate> Rates)> codes)
    {
        var bySize = codes.OrderByDescending(code => code.Qubits).ToList();
        return bySize.Where(code => code.Qubits < bySize[0].Qubits)
            .Select(code => Crossing(code.Rates, bySize[0].Rates)).FirstOrDefault(p => p is not null);
    }

    // Half a shot on each side keeps the odds finite when none or all fail.
    private static double LogOdds(Rate rate) => Math.Log((rate.Errors + 0.5) / (rate.Shots - rate.Errors + 0.5));
}
