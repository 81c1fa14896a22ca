namespace ActorDecoder.Tests;

/// <summary>In a heap that is too small, a run ends with exit code 1 and says so, wherever the shortage strikes.</summary>
public sealed class MemoryLimitTests
{
    private const string LargeRun = "simulate --code hamming7-psl2-29 --p 0.01 --decoder steepest --max-shots 2 --threads 1";

    [Theory]
    [InlineData(52, LargeRun)]
    [InlineData(64, LargeRun)]
    [InlineData(20, "simulate --code hamming7-psl2-11 --p 0.02 --decoder soft --batch 60 --max-shots 60 --threads 2")]
    [InlineData(20, "simulate --code hamming7-psl2-11 --p 0.02 --decoder soft --batch 60 --max-shots 60 --threads 1 --nodes 1")]
    public void AFullHeapEndsTheRunWithAMessage(int mebibytes, string commandLine) => AssertRunsOut(mebibytes, commandLine);

    [Fact]
    public void ARunThatRanOutLeavesTheOldOutputAndNoOtherFile()
    {
        using var folder = new ScratchFolder();
        string page = folder.Write("trace.html", "old");
        AssertRunsOut(20, $"trace --code hamming7-psl2-29 --p 0.02 --engine direct --out {page}");
        Assert.Equal([page], Directory.GetFiles(folder.Root));
        Assert.Equal("old", File.ReadAllText(page));
    }

    // Without it the runtime's allocator can crash under a heap limit, in a way that no single limit shows reliably.
    [Fact]
    public void TheRuntimesSettingsLeaveConcurrentCollectionOn() =>
        Assert.DoesNotContain(
            "System.GC.Concurrent", File.ReadAllText(Path.ChangeExtension(ToolProcess.Assembly, "runtimeconfig.json")));

    private static void AssertRunsOut(int mebibytes, string commandLine)
    {
        using var tool = new ToolProcess(commandLine, ("DOTNET_GCHeapHardLimit", $"0x{mebibytes << 20:X}"));
        var end = tool.Finish();
        Assert.True(end.Exit == 1 && end.Error.Contains("memory"), $"exit {end.Exit}: {end.Error}");
        Assert.DoesNotContain("   at ", end.Error);
    }
}
