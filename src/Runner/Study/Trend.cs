using MathNet.Numerics;

namespace ActorDecoder.Runner;

/// <summary>
/// A least-squares line through a measure's means against the log₂ of a size, which is n or the number of cycles; or through
/// their log₂, which makes it a power law.
/// </summary>
internal sealed record Trend(
    bool IsPower, double Intercept, double Slope, double SlopeError, double RSquared, int Points, int LeastSize, int MostSize)
{
    /// <summary>The fewest shots whose mean enters a fit.</summary>
    public const int LeastShots = 10;

    /// <summary>Any two points lie on a line, so a fit needs three.</summary>
    public const int LeastPoints = 3;

    public static Trend? Of(IEnumerable<(int Size, Histogram Values)> points, bool power)
    {
        var used = points.Where(point => point.Values.Count >= LeastShots && (!power || point.Values.Mean > 0)).ToList();
        if (used.DistinctBy(point => point.Size).Count() < LeastPoints)
            return null;
        double[] x = [.. used.Select(point => Math.Log2(point.Size))];
        double[] y = [.. used.Select(point => power ? Math.Log2(point.Values.Mean) : point.Values.Mean)];
        var (intercept, slope) = Fit.Line(x, y);
        double[] fitted = [.. x.Select(value => intercept + (slope * value))];
        double middle = x.Average();
        double slopeError =
            GoodnessOfFit.StandardError(fitted, y, 2) / Math.Sqrt(x.Sum(value => (value - middle) * (value - middle)));
        double rSquared = y.Distinct().Count() == 1 ? 1 : GoodnessOfFit.CoefficientOfDetermination(fitted, y);
        return new(power, intercept, slope, slopeError, rSquared,
            used.Count, used.Min(point => point.Size), used.Max(point => point.Size));
    }

    public double At(int size)
    {
        double value = Intercept + (Slope * Math.Log2(size));
        return IsPower ? Math.Pow(2, value) : value;
    }

    public Mark[] Ends() => [new(LeastSize, At(LeastSize)), new(MostSize, At(MostSize))];
}
