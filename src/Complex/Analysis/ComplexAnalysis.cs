namespace ActorDecoder.Complex;

/// <summary>The figures of a square complex and its local codes, on which the paper's theorems rest.</summary>
internal sealed class ComplexAnalysis
{
    public ComplexAnalysis(CodeLayout layout)
    {
        var local = layout.Local;
        var robustness = Task.Run(() => Robustness.Of(local));
        Layout = layout;
        Expansion = Expansion.Of(layout.Complex);
        Robustness = robustness.GetAwaiter().GetResult();

        LocalCodes = [("a0", local.A0), ("a1", local.A1), ("b0", local.B0), ("b1", local.B1)];
        var withDuals = LocalCodes
            .SelectMany(named => new[] { named.Code, named.Code.Dual })
            .Where(code => code.Dimension > 0)
            .ToList();
        LocalDistance = withDuals.Min(code => code.Distance);
        Delta = withDuals.Min(code => (double)code.Distance / code.Length);
        Guarantees = Guarantees.Of(Delta, Robustness.Kappa, layout.Complex.Squares, Math.Max(local.DegreeA, local.DegreeB));
    }

    public CodeLayout Layout { get; }

    public Expansion Expansion { get; }

    public IReadOnlyList<(string Name, LocalCode Code)> LocalCodes { get; }

    /// <summary>The least distance of the local codes and their duals.</summary>
    public int LocalDistance { get; }

    /// <summary>δ, the least relative distance of the local codes and their duals.</summary>
    public double Delta { get; }

    public Robustness Robustness { get; }

    public Guarantees Guarantees { get; }
}
