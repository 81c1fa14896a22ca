namespace ActorDecoder.Tests;

public sealed class CodeAnalysisTests
{
    private static QuantumCode Load(string name) =>
        QuantumCode.Load(QuantumCode.BuiltInNames.Contains(name) ? name : TestData.Own($"codes/{name}.conf"));

    [Theory]
    [InlineData("lrz-60-2-8", 8)]
    [InlineData("lrz-128-6-12", 12)]
    [InlineData("lrz-144-12-11", 11)]
    public void TheDistanceSearchFindsThePublishedDistanceWithALogicalOperator(string name, int distance)
    {
        var code = Load(name);
        var (errors, qubits) = DistanceSearch.Find(code, effort: 1, seed: 1);
        Assert.Equal(distance, qubits.Distinct().Count());
        Assert.DoesNotContain(true, code.Syndrome(errors, qubits));
        Assert.False(RowSpace.Of(code.CheckMatrix(errors.Other())).Contains(Bits.Of(code.Qubits, qubits)));
    }

    [Fact]
    public void TheDistanceSearchRefusesALargeCode() => Assert.Contains(
        "up to 12,000 qubits", Assert.Throws<InputException>(() => DistanceSearch.Find(Load("lps5-psl2-11"), 1, 1)).Message);

    [Fact]
    public void TheHammingFamilyHasThePapersParameters()
    {
        var found = new CodeAnalysis(Load("hamming7-psl2-5"));
        Assert.Equal(2940 / 49, found.DimensionBound);
        Assert.Equal((3, 3.0 / 7), (found.Complex.LocalDistance, found.Complex.Delta));
        Assert.Equal((new CheckWeights(1440, 12, 12), new CheckWeights(1440, 12, 12)), (found.Hx, found.Hz));
        Assert.Equal(new Robustness(7, 49, Exact: true), found.Complex.Robustness);

        // δ²κ²n/Δ = (3/7)²·(1/7)²·420.
        double scale = 540.0 / 343;
        Assert.Equal(scale / 1024, found.Complex.Guarantees.Distance, tolerance: 1e-12);
        Assert.Equal(scale / 524_288, found.Complex.Guarantees.SequentialRadius, tolerance: 1e-15);
        Assert.Equal(scale / (4096 * 3456), found.Complex.Guarantees.ParallelRadius, tolerance: 1e-15);
    }

    [Theory]
    [InlineData("lrz-120-2-12")]
    [InlineData("lrz-144-12-11")]
    [InlineData("lp-hamming8-psl2-5")]
    public void CheckWeightsAreThoseOfTheMatrices(string name)
    {
        var code = Load(name);
        foreach (var errors in Enum.GetValues<ErrorType>())
        {
            int[] weights = [.. code.Layout.CheckRows(errors).Select(row => row.Count)];
            Assert.Equal(new CheckWeights(weights.Length, weights.Min(), weights.Max()), CheckWeights.Of(code, errors));
        }
    }

    [Theory]
    [InlineData("lrz-120-2-12", "soft", "single errors")]
    [InlineData("lrz-432-20-22", "soft", "this small")]
    [InlineData("hamming7-psl2-19", "steepest", "need distance 4")]
    public void AdviceNamesADecoderAndItsReason(string name, string decoder, string reason)
    {
        var advice = Advice.For(new CodeAnalysis(Load(name)));
        Assert.Equal((true, decoder), (advice.WorthDecoding, advice.Decoder));
        Assert.Contains(advice.Reasons, given => given.Contains(reason, StringComparison.Ordinal));
    }

    [Fact]
    public void ACodeWithoutLogicalQubitsIsNotWorthDecoding()
    {
        var line = FiniteGroup.Cyclic(1).CayleyComplex([0, 0], [0, 0]);
        var (first, second) = (LocalCode.FromGenerator("10"), LocalCode.FromGenerator("01"));
        var code = QuantumCode.Tanner(line, first, first, second, second);
        Assert.False(Advice.For(new CodeAnalysis(code)).WorthDecoding);
        Assert.Null(DistanceSearch.Find(code, effort: 1, seed: 1));
    }
}
