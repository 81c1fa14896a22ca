using MathNet.Numerics.LinearAlgebra;

namespace ActorDecoder.Tests;

public sealed class ExpansionTests
{
    [Fact]
    public void LambdaMatchesADenseDecomposition()
    {
        FiniteGroup[] groups = [FiniteGroup.Cyclic(2), FiniteGroup.Cyclic(4, 6), FiniteGroup.Dihedral(21), FiniteGroup.Psl2(5)];
        var random = new SeededRandom(1);
        HashSet<bool> verdicts = [];
        for (int i = 0; i < 40; i++)
        {
            var group = groups[i % groups.Length];
            int[] Draw() => [.. Enumerable.Range(0, 1 + random.Below(6)).Select(_ => random.Below(group.Order))];
            var complex = group.CayleyComplex(Draw(), Draw());
            var (a, b) = (Dense(complex.DegreeA, complex.Alpha), Dense(complex.DegreeB, complex.Beta));
            var found = Expansion.Of(complex);
            var graphs = new[] { (a, found.A), (b, found.B), (a * b, found.Squares), (a.Transpose() * b, found.Squares) };
            foreach (var (matrix, graph) in graphs)
            {
                var singular = matrix.Svd(computeVectors: false).S;
                Assert.Equal(singular[1], graph.Lambda, tolerance: 1e-4);
                Assert.Equal(singular[1] < singular[0] - 1e-6, graph.Connected);
            }
            verdicts.Add(found.Ramanujan);
        }
        Assert.Equal(2, verdicts.Count);
    }

    [Fact]
    public void ALongCycleHasItsKnownLambda() => Assert.Equal(
        2 * Math.Cos(Math.PI / 301),
        Expansion.Of(FiniteGroup.Cyclic(301).CayleyComplex([0, 1], [0, 1])).A.Lambda,
        tolerance: 1e-4);

    [Fact]
    public void ADisconnectedGraphIsNotRamanujanEvenWhereItsDegreeMeetsTheBound()
    {
        var found = Expansion.Of(FiniteGroup.Cyclic(12).CayleyComplex([0, 3], [0, 6]));
        Assert.Equal((2, 2, false, 3), (found.A.Lambda, found.A.Bound, found.Ramanujan, found.Components));
    }

    [Fact]
    public void ASinglePointHasNoOtherEigenvalue() =>
        Assert.Equal(0, Expansion.Of(FiniteGroup.Cyclic(1).CayleyComplex([0, 0], [0, 0])).Squares.Lambda);

    private static Matrix<double> Dense(int degree, Func<int, int[]> permutation) =>
        Enumerable.Range(0, degree).Select(permutation)
            .Select(images => Matrix<double>.Build.Dense(images.Length, images.Length, (g, h) => images[g] == h ? 1 : 0))
        .Aggregate((sum, matrix) => sum + matrix);
}
