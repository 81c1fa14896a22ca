namespace ActorDecoder.Tests;

public class AdviceTests
{
    [Theory]
    [InlineData("lrz-144-12-11", "soft")]
    [InlineData("lp-hamming8-psl2-5", "bposd")]
    public void InfoAndSimulateNameTheMostAccurateDecoder(string name, string decoder)
    {
        Assert.Equal(decoder, Advice.For(new CodeAnalysis(QuantumCode.Load(name))).Decoder);
        var run = Tool.Run($"simulate --code {name} --p 0.03 --decoder steepest --engine direct --max-shots 20").Succeeded();
        Assert.Contains($"--decoder {decoder} fails far less often", run.Out);
    }

    [Fact]
    public void NoisySyndromesBringNoAdviceToTakeThemAsExact()
    {
        var run = Tool.Run(
            "simulate --code hamming7-psl2-5 --noise phenomenological --cycles 2 --p 0.03 --engine direct --max-shots 5")
            .Succeeded();
        Assert.EndsWith("--decoder steepest stalls far less often.", run.Lines[^1]);
    }
}
