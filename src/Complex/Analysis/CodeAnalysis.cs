namespace ActorDecoder.Complex;

/// <summary>The rows of one check matrix, and the weights of the lightest and the heaviest.</summary>
internal sealed record CheckWeights(int Rows, int Least, int Most)
{
    public static CheckWeights Of(QuantumCode code, ErrorType errors)
    {
        int[] weights = [.. code.Order?.Detecting(errors).Matrix is { } given
            ? Enumerable.Range(0, given.Rows).Select(row => given[row].Length)
            : errors.CheckingClasses().ToArray().SelectMany(c => AtOneVertex(code.Layout, errors, c))];
        return new(code.SyndromeLength(errors), weights.DefaultIfEmpty().Min(), weights.DefaultIfEmpty().Max());
    }

    // All vertices of a class have checks of the same weights.
    private static IEnumerable<int> AtOneVertex(CodeLayout code, ErrorType errors, VertexClass c) =>
        code.Local.Construction == Construction.Tanner
            ? code.Local.View(errors, c).Checks.Select(Word.Weight)
            : Enumerable.Range(0, code.CheckBits(c)).Select(check => LiftedProductChecks.Row(code, errors, c, 0, check).Count);
}

/// <summary>The figures that tell whether a code is worth decoding, which docs/analysis.md defines.</summary>
internal sealed class CodeAnalysis
{
    public CodeAnalysis(QuantumCode code)
    {
        var (complex, local) = (code.Layout.Complex, code.Layout.Local);
        var dimension = Task.Run(() => code.LogicalQubits);
        var robustness = Task.Run(() => Robustness.Of(local));
        (Code, Expansion) = (code, Expansion.Of(complex));
        (Robustness, Dimension) = (robustness.Result, dimension.Result);
        (Hx, Hz) = (CheckWeights.Of(code, ErrorType.Z), CheckWeights.Of(code, ErrorType.X));
        DimensionBound = (int)Math.Max(0, (long)code.Qubits - code.Layout.Checks(ErrorType.X) - code.Layout.Checks(ErrorType.Z));

        LocalCodes = [("a0", local.A0), ("a1", local.A1), ("b0", local.B0), ("b1", local.B1)];
        LocalCode[] withDuals = [.. LocalCodes.SelectMany(named => new[] { named.Code, named.Code.Dual }).Where(c => c.Dimension > 0)];
        LocalDistance = withDuals.Min(c => c.Distance);
        Delta = withDuals.Min(c => (double)c.Distance / c.Length);
        Guarantees = Guarantees.Of(Delta, Robustness.Kappa, complex.Squares, Math.Max(local.DegreeA, local.DegreeB));
    }

    public QuantumCode Code { get; }

    /// <summary>k, or null where it is too large to compute.</summary>
    public int? Dimension { get; }

    /// <summary>The qubits less the checks, which k is never below. For the paper's local codes it is (1 − 2ρ)²·n.</summary>
    public int DimensionBound { get; }

    public CheckWeights Hx { get; }

    public CheckWeights Hz { get; }

    public Expansion Expansion { get; }

    public IReadOnlyList<(string Name, LocalCode Code)> LocalCodes { get; }

    /// <summary>The least distance of the local codes and their duals.</summary>
    public int LocalDistance { get; }

    /// <summary>δ, the least relative distance of the local codes and their duals.</summary>
    public double Delta { get; }

    public Robustness Robustness { get; }

    public Guarantees Guarantees { get; }
}
