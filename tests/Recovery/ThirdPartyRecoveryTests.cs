using static ActorDecoder.Tests.RecoveryAssert;

namespace ActorDecoder.Tests;

public sealed class ThirdPartyRecoveryTests
{
    [SkippableTheory]
    [InlineData("published/lrz-60-2-8.*.mtx", 60, 2)]
    [InlineData("published/lrz-80-2-10.*.mtx", 80, 2)]
    [InlineData("published/lrz-120-2-12.*.mtx", 120, 2)]
    [InlineData("published/lrz-128-6-12.*.mtx", 128, 6)]
    [InlineData("published/lrz-144-12-11.*.mtx", 144, 12)]
    [InlineData("published/lrz-216-8-18.*.mtx", 216, 8)]
    [InlineData("published/lrz-252-2-20.*.mtx", 252, 4)]
    [InlineData("published/lrz-288-16-16.*.mtx", 288, 16)]
    [InlineData("published/lrz-432-20-22.*.mtx", 432, 20)]
    [InlineData("published/lrz-576-28-24.*.mtx", 576, 28)]
    [InlineData("search/n180-k20.*.mtx", 180, 20)]
    [InlineData("search/n432-k6.*.mtx", 432, 6)]
    [InlineData("other/216-8-18.json", 216, 8)]
    [InlineData("other/lrz-60-2-8.both.npz", 60, 2)]
    [InlineData("other/lrz-60-2-8.*.npz", 60, 2)]
    public void TannerCodesAreRecoveredInAnyOrder(string files, int n, int k)
    {
        var (pair, code) = (PublishedMatrixTests.Read(files), Load(files));
        IsTheCodeOf(pair, code);
        Assert.Equal((n, k), (code.Qubits, code.LogicalQubits));
        for (ulong seed = 0; seed < 6; seed++)
            Assert.Equal(k, Recovers(Disguise.Shuffled(pair, rowsToo: seed % 2 == 1, seed)).LogicalQubits);
    }

    [SkippableTheory]
    [MemberData(nameof(PublishedMatrixTests.Names), MemberType = typeof(PublishedMatrixTests))]
    public void PublishedMatricesGiveTheLayoutOfTheirCodeFiles(string name)
    {
        var (recovered, file) = (Load($"published/{name}.*.mtx"), SmallCodes.Shared(name));
        Assert.Equal(name, recovered.Name);
        Assert.Equal(Enumerable.Range(0, file.Qubits), Enumerable.Range(0, file.Qubits).Select(recovered.ToLayoutQubit));
        Assert.Equal(RecoveryTests.LocalCodes(file), RecoveryTests.LocalCodes(recovered));
    }

    [SkippableTheory]
    [InlineData("other/7-1-3.json", "in only one check")]
    [InlineData("other/72-12-6.json", "the checks do not fall into vertices")]
    [InlineData("other/bipartite.*.npz", "only two vertex classes")]
    public void OtherCodesLoadWithoutAComplex(string files, string reason)
    {
        var shuffled = Disguise.Shuffled(PublishedMatrixTests.Read(files), rowsToo: false, seed: 1);
        Assert.Contains(reason, Load(files).WhyNoComplex);
        Assert.Contains(reason, LoadsWithoutComplex(shuffled));
    }

    private static QuantumCode Load(string files) =>
        files.Contains('*')
            ? QuantumCode.FromMatrices(TestData.Matrices(files.Replace("*", "hx")), TestData.Matrices(files.Replace("*", "hz")))
            : QuantumCode.Load(TestData.Matrices(files));
}
