namespace ActorDecoder.Tests;

/// <summary>A command on actors starts over with the runtime's options for them.</summary>
public sealed class RuntimeOptionsTests
{
    private const string Decode = "decode --code lrz-144-12-11 --in-format hits --out-format hits";

    [Fact]
    public void ActorsGetRoomForTheirMailAndNoInputIsLost()
    {
        using var tool = new ToolProcess(Decode);
        tool.Process.StandardInput.Write("\n\n\n");
        if (OperatingSystem.IsLinux())
            tool.WaitUntil(() => File.ReadAllText($"/proc/{tool.Process.Id}/environ").Contains("DOTNET_GCgen0size="));
        Assert.Equal("\n\n\n", tool.Finish().Succeeded().Out);
    }
}
