using System.Runtime.CompilerServices;

namespace ActorDecoder.Simulation;

/// <summary>
/// Strips a vector of a lifted product code: it finds a lighter vector that differs from it by a sum of stabilizers.
/// Such a code has a few stabilizers on each edge of the complex. For every edge that touches the vector, the stripper
/// adds the sum of that edge's stabilizers that lowers the weight most, and repeats until no edge lowers it.
/// The search is greedy, so the result need not be the lightest such vector.
/// </summary>
internal sealed class EdgeStripper(CodeLayout code, ErrorType errors)
{
    // An edge with more stabilizers than this tries only the sums of its first, lightest ones.
    private const int MostPerEdge = 8;

    private static readonly ConditionalWeakTable<CodeLayout, (SparseMatrix Rows, SparseMatrix OfQubit)[]> Matrices = [];

    private readonly (SparseMatrix Rows, SparseMatrix OfQubit) stabilizers = Matrices.GetValue(code, Build)[(int)errors];
    private readonly HashSet<(int First, int Stride, int Count)> edges = [];

    /// <summary>Adds stabilizers while those of one edge lighten the vector, and returns the weight left.</summary>
    public int Strip(Span<ulong> vector)
    {
        int gain;
        do
        {
            edges.Clear();
            foreach (int qubit in Bits.Support(vector))
            {
                foreach (int row in stabilizers.OfQubit[qubit])
                    edges.Add(Edge(row));
            }
            gain = 0;
            foreach (var (first, stride, count) in edges)
                gain += Lighten(vector, first, stride, Math.Min(count, MostPerEdge));
        }
        while (gain > 0);
        return Bits.Weight(vector);
    }

    // For X errors and for Z errors, the stabilizers of their own type, by row and by qubit.
    private static (SparseMatrix, SparseMatrix)[] Build(CodeLayout code)
    {
        var (hx, hz) = (code.CheckMatrix(ErrorType.Z), code.CheckMatrix(ErrorType.X));
        return [(hx, hx.Transpose()), (hz, hz.Transpose())];
    }

    // The rows on the same edge as this one: First, First + Stride and so on, as LocalStructure.CheckBits numbers them.
    private (int First, int Stride, int Count) Edge(int row)
    {
        var classes = errors.Other().CheckingClasses();
        var c = classes[row < code.FirstCheck(classes[1], 0) ? 0 : 1];
        int check = (row - code.FirstCheck(c, 0)) % code.CheckBits(c);
        var (stride, count) = errors == ErrorType.X ? (1, code.Local.B(c).Dimension)
            : (code.Local.DegreeB, code.Local.A(c).Dual.Dimension);
        int placeOnEdge = check / stride % count;
        return (row - (placeOnEdge * stride), stride, count);
    }

    // Adds the best sum of one edge's stabilizers, and returns the weight that this removes. It walks through all sums
    // in Gray's order, where each differs from the one before by one stabilizer, and then moves from the last to the best.
    private int Lighten(Span<ulong> vector, int first, int stride, int count)
    {
        int sum = 0, gain = 0, bestSum = 0, bestGain = 0;
        for (int step = 1; step < 1 << count; step++)
        {
            sum ^= step & -step;
            gain += Add(vector, first + (Word.Lowest(step) * stride));
            if (gain > bestGain)
                (bestSum, bestGain) = (sum, gain);
        }
        foreach (int i in Word.Support(sum ^ bestSum))
            Add(vector, first + (i * stride));
        return bestGain;
    }

    // Adds one stabilizer, and returns the weight that this removes, which may be negative.
    private int Add(Span<ulong> vector, int row)
    {
        int gain = 0;
        foreach (int qubit in stabilizers.Rows[row])
        {
            gain += Bits.Get(vector, qubit) ? 1 : -1;
            Bits.Flip(vector, qubit);
        }
        return gain;
    }
}
