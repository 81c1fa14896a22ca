using static ActorDecoder.Tests.MatrixSamples;

namespace ActorDecoder.Tests;

public sealed class PublishedMatrixTests
{
    public static TheoryData<string> Names =>
    [
        "lrz-60-2-8", "lrz-80-2-10", "lrz-120-2-12", "lrz-128-6-12", "lrz-144-12-11",
        "lrz-216-8-18", "lrz-252-2-20", "lrz-288-16-16", "lrz-432-20-22", "lrz-576-28-24",
    ];

    [SkippableTheory]
    [MemberData(nameof(Names))]
    public void CodeFilesSpanThePublishedSpaces(string name)
    {
        var published = Read($"published/{name}.*.mtx");
        var code = SmallCodes.Shared(name);
        AssertSameSpan(published.Hx, code.CheckMatrix(ErrorType.Z));
        AssertSameSpan(published.Hz, code.CheckMatrix(ErrorType.X));
    }

    [SkippableTheory]
    [InlineData("other/lrz-60-2-8.dense.*.mtx")]
    [InlineData("other/lrz-60-2-8.*.npz")]
    [InlineData("other/lrz-60-2-8.*.txt")]
    [InlineData("other/lrz-60-2-8.both.npz")]
    public void EveryFormatGivesTheSameMatrices(string files)
    {
        var (published, other) = (Read("published/lrz-60-2-8.*.mtx"), Read(files));
        Assert.Equal((Spell(published.Hx), Spell(published.Hz)), (Spell(other.Hx), Spell(other.Hz)));
    }

    /// <summary>Reads one third-party file, or two whose names have hx and hz in place of the star.</summary>
    internal static CheckPair Read(string files) =>
        files.Contains('*')
            ? CheckPair.Read(TestData.Matrices(files.Replace("*", "hx")), TestData.Matrices(files.Replace("*", "hz")))
            : CheckPair.Parse(File.ReadAllBytes(TestData.Matrices(files)), files);
}
