namespace ActorDecoder.Decoding;

/// <summary>Log-likelihood ratios in bits, log2(P(no error) / P(error)), that are the same on every machine.</summary>
internal static class LogOdds
{
    /// <summary>Stands in for a probability of zero, which keeps every ratio finite.</summary>
    private const double Least = 1.0 / (1 << 30);

    /// <summary>The ratio of an error that has probability <paramref name="p"/>.</summary>
    public static float Of(double p) => Between(1 - p, p);

    public static float Between(double none, double error) =>
        LaneMath.Log2(Lanes1.Float((float)(Math.Max(none, Least) / Math.Max(error, Least)))).Value;
}
