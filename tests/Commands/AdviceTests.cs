namespace ActorDecoder.Tests;

public class AdviceTests
{
    [Theory, InlineData("lrz-144-12-11"), InlineData("lp-hamming8-psl2-5")]
    public void InfoAndSimulateNameTheMostAccurateDecoder(string name)
    {
        Assert.Equal("soft", Advice.For(new CodeAnalysis(QuantumCode.Load(name))).Decoder);
        var run = Tool.Run($"simulate --code {name} --p 0.03 --decoder steepest --engine direct --max-shots 20").Succeeded();
        Assert.Contains("--decoder soft fails far less often", run.Out);
    }

    [Fact]
    public void OnALargeCodeSteepestIsNamedFirst()
    {
        var run = Tool.Run("simulate --code hamming7-psl2-5 --p 0.03 --engine direct --max-shots 5").Succeeded();
        Assert.EndsWith("steepest stalls far less often; --decoder soft is slower and stronger still.", run.Lines[^1]);
    }
}
