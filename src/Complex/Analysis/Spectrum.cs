using MathNet.Numerics.LinearAlgebra;

namespace ActorDecoder.Complex;

/// <summary>
/// The largest |eigenvalue| of a regular bipartite graph other than the trivial ±Δ, by Lanczos iteration. The estimate
/// rises towards λ. Sums run in a fixed order without SIMD, so that screening picks the same generators on every machine.
/// </summary>
internal static class Spectrum
{
    private const int FirstCheck = 32;
    private const double Settled = 1e-5;

    /// <summary>λ of the graph whose edges are paths through each of <paramref name="factors"/>, which must commute.</summary>
    public static double Lambda(BipartiteGraph[] factors, int maxSteps = 256)
    {
        int size = factors[0].Size;
        double trivial = factors.Aggregate(1.0, (product, graph) => product * graph.Degree * graph.Degree);
        double[] previous = new double[size], current = new double[size], next = new double[size], scratch = new double[size];
        var random = new SeededRandom(1);
        for (int g = 0; g < size; g++)
            current[g] = random.Fraction();

        List<double> diagonal = [], offDiagonal = [];
        double norm = CentreAndNormalize(current), estimate = 0;
        while (norm > 1e-10 * trivial && diagonal.Count < maxSteps)
        {
            current.CopyTo(next, 0);
            foreach (var graph in factors)
                graph.WalkThereAndBack(next, scratch);
            double along = 0;
            for (int g = 0; g < size; g++)
                along += next[g] * current[g];
            for (int g = 0; g < size; g++)
                next[g] -= (along * current[g]) + (norm * previous[g]);
            diagonal.Add(along);
            norm = CentreAndNormalize(next);
            offDiagonal.Add(norm);
            (previous, current, next) = (current, next, previous);

            if (diagonal.Count >= FirstCheck && diagonal.Count < maxSteps && BitOperations.IsPow2(diagonal.Count))
            {
                (double before, estimate) = (estimate, Largest(diagonal, offDiagonal));
                if (estimate - before <= Settled * estimate)
                    return estimate;
            }
        }
        return diagonal.Count == 0 ? 0 : Largest(diagonal, offDiagonal);
    }

    // Rounding brings the constant vector back, and its eigenvalue would win, so it is removed at every step.
    private static double CentreAndNormalize(double[] vector)
    {
        double sum = 0, squares = 0;
        foreach (double entry in vector)
            sum += entry;
        double mean = sum / vector.Length;
        foreach (double entry in vector)
            squares += (entry - mean) * (entry - mean);
        double norm = Math.Sqrt(squares), scale = norm > 0 ? 1 / norm : 0;
        for (int g = 0; g < vector.Length; g++)
            vector[g] = (vector[g] - mean) * scale;
        return norm;
    }

    // The iteration walks two edges at a time, so its eigenvalues are the squares of the graph's.
    private static double Largest(List<double> diagonal, List<double> offDiagonal)
    {
        var tridiagonal = Matrix<double>.Build.Dense(diagonal.Count, diagonal.Count, (i, j) =>
            i == j ? diagonal[i] : Math.Abs(i - j) == 1 ? offDiagonal[Math.Min(i, j)] : 0);
        return Math.Sqrt(Math.Max(0, tridiagonal.Evd(Symmetricity.Symmetric).EigenValues.Max(value => value.Real)));
    }
}
