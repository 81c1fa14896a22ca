namespace ActorDecoder.Complex;

/// <summary>What the paper's theorems promise, in qubits. They assume Ramanujan graphs and a large Δ.</summary>
/// <param name="Distance">δ²κ²n/(1024Δ). The paper states 256 in place of 1024, but its proof gives this.</param>
/// <param name="SequentialRadius">The weight below which Algorithm 2 corrects every error, for ε = 1/2.</param>
/// <param name="ParallelRadius">The weight below which Algorithm 3 corrects every error, as ε nears its limit of 1/6.</param>
internal sealed record Guarantees(double Distance, double SequentialRadius, double ParallelRadius)
{
    public const string Caveat =
        "The theorems assume Ramanujan graphs and a large degree. For practical codes that fit in memory their radii "
        + "are below one qubit, so they promise nothing here: measure with simulate.";

    public static Guarantees Of(double delta, double kappa, int squares, int degree)
    {
        double scale = delta * delta * kappa * kappa * squares / degree;
        double Slack(double epsilon) => Math.Min(Math.Pow(epsilon, 3) / 16, kappa);
        return new(scale / 1024, scale * Slack(0.5) * (1 - 0.5) / 2048, scale * Slack(1.0 / 6) / 4096);
    }
}
