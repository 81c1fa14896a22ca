using MathNet.Numerics;

namespace ActorDecoder.Runner;

/// <summary>A least-squares line through a measure's means against log₂ n; or through their log₂, which makes it a power law.</summary>
internal sealed record Trend(
    bool IsPower, double Intercept, double Slope, double SlopeError, double RSquared, int Codes, int LeastQubits, int MostQubits)
{
    /// <summary>The fewest shots whose mean enters a fit.</summary>
    public const int LeastShots = 10;

    /// <summary>Any two points lie on a line, so a fit needs three.</summary>
    public const int LeastCodes = 3;

    public static Trend? Of(IEnumerable<(int Qubits, Histogram Values)> codes, bool power)
    {
        var used = codes.Where(code => code.Values.Count >= LeastShots && (!power || code.Values.Mean > 0)).ToList();
        if (used.DistinctBy(code => code.Qubits).Count() < LeastCodes)
            return null;
        double[] x = [.. used.Select(code => Math.Log2(code.Qubits))];
        double[] y = [.. used.Select(code => power ? Math.Log2(code.Values.Mean) : code.Values.Mean)];
        var (intercept, slope) = Fit.Line(x, y);
        double[] fitted = [.. x.Select(value => intercept + (slope * value))];
        double middle = x.Average();
        double slopeError = GoodnessOfFit.StandardError(fitted, y, 2) / Math.Sqrt(x.Sum(value => (value - middle) * (value - middle)));
        return new(power, intercept, slope, slopeError, y.Distinct().Count() == 1 ? 1 : GoodnessOfFit.CoefficientOfDetermination(fitted, y),
            used.Count, used.Min(code => code.Qubits), used.Max(code => code.Qubits));
    }

    public double At(int qubits) => Intercept + (Slope * Math.Log2(qubits)) is var value && IsPower ? Math.Pow(2, value) : value;

    public Mark[] Ends() => [new(LeastQubits, At(LeastQubits)), new(MostQubits, At(MostQubits))];
}
