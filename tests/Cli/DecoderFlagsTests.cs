namespace ActorDecoder.Tests;

public class DecoderFlagsTests
{
    private const string Notice = "--phase-order belongs to --decoder parallel or steepest, and has no effect here.";

    [Theory]
    [InlineData("sequential", 1)]
    [InlineData("soft,bposd", 1)]
    [InlineData("sequential,steepest", 0)]
    public void APhaseOrderThatNoDecoderReadsIsNotedOnce(string decoders, int notices)
    {
        var run = Tool.Run("simulate --code lrz-144-12-11,lrz-288-16-16 --p 0.01 --max-shots 1 --engine direct "
            + $"--decoder {decoders} --phase-order cycle").Succeeded();

        Assert.Equal(notices, run.Error.Split(Notice).Length - 1);
    }
}
