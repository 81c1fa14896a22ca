namespace ActorDecoder.Tests;

public sealed class LiftedProductCodeTests
{
    // A hypergraph product has k = k₁k₂ + k₁ᵀk₂ᵀ, and the [64,16] code has 16 dependent checks.
    [Theory]
    [InlineData("lp-hamming8-psl2-5", 56)]
    [InlineData("hgp-hamming8-k8", (16 * 16) + (16 * 16))]
    public void TheBuiltInExamplesCommuteAndHaveTheTannerCodesDimension(string name, int k)
    {
        var code = QuantumCode.Load(name);
        Assert.Equal((Construction.LiftedProduct, k), (code.Layout.Local.Construction, code.LogicalQubits));
        AssertLiftedProduct(code);
    }

    [Fact]
    public void SoDoRandomOnesWithFourDifferentLocalCodes()
    {
        var random = new SeededRandom(1);
        LocalCode Local(int length) => new RandomLocalCode(length, 1 + random.Below(length - 1), random.Below(1000)).Find(1, 1);
        for (int i = 0; i < 60; i++)
        {
            var group = FiniteGroup.Dihedral(1 + random.Below(5));
            int[] Draw() => [.. Enumerable.Range(0, 2 + random.Below(4)).Select(_ => random.Below(group.Order))];
            var (a, b) = (Draw(), Draw());
            var complex = i % 3 == 0 ? GraphProduct.Of(group.LeftActions(a), group.LeftActions(b)) : group.CayleyComplex(a, b);
            AssertLiftedProduct(
                QuantumCode.LiftedProduct(complex, Local(a.Length), Local(b.Length), Local(a.Length), Local(b.Length)));
        }
    }

    private static void AssertLiftedProduct(QuantumCode code)
    {
        var local = code.Layout.Local;
        Assert.All(
            code.Layout.CheckRows(ErrorType.Z), check => Assert.False(code.Syndrome(ErrorType.X, check).AsSpan().Contains(true)));
        Assert.Equal(
            QuantumCode.Tanner(code.Layout.Complex, local.A0, local.B0, local.A1, local.B1).LogicalQubits, code.LogicalQubits);
    }
}
