using System.Diagnostics;
using ActorDecoder.Runner;

namespace ActorDecoder.Tests;

public sealed class OutputFileTests : IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly Terminal terminal = new(Stream.Null, Stream.Null, TextWriter.Null, default);

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("old")]
    [InlineData("")]
    public void AFileChangesOnlyWhenCommitted(string old)
    {
        string path = folder.Write("out", old);
        using (var output = OutputFile.Create(path, terminal))
            output.Stream.Write("half"u8);
        Assert.Equal(old, File.ReadAllText(path));

        OutputFile.WriteText(path, terminal, "new");
        Assert.Equal("new", File.ReadAllText(path));
        Assert.Equal([path], Directory.GetFiles(folder.Root));
    }

    [SkippableFact]
    public void ALinkStaysALinkAndAPrivateFileStaysPrivate()
    {
        Skip.If(OperatingSystem.IsWindows());
        if (OperatingSystem.IsWindows())
            return;
        File.SetUnixFileMode(folder.Write("target", "old"), UnixFileMode.UserRead | UnixFileMode.UserWrite);
        File.CreateSymbolicLink(folder["link"], "target");
        OutputFile.WriteText(folder["link"], terminal, "new");
        Assert.Equal(("target", "new"), (new FileInfo(folder["link"]).LinkTarget, File.ReadAllText(folder["target"])));
        Assert.Equal(UnixFileMode.UserRead | UnixFileMode.UserWrite, File.GetUnixFileMode(folder["target"]));
    }

    [SkippableFact]
    public async Task ANamedPipeIsWrittenThrough()
    {
        Skip.If(OperatingSystem.IsWindows());
        using (var mkfifo = Process.Start("mkfifo", [folder["pipe"]]))
            await mkfifo.WaitForExitAsync();
        var reading = Task.Run(() => File.ReadAllText(folder["pipe"]));
        OutputFile.WriteText(folder["pipe"], terminal, "through");
        Assert.Equal("through", await reading.WaitAsync(ToolProcess.Patience));
    }

    [Fact]
    public void AFullDiskIsNamedAsTheUserNamedIt()
    {
        using var full = new NamedOutput(new FullDisk(), "out.01");
        Assert.Equal(
            "out.01: cannot be written: No space left on device", Assert.Throws<IOException>(() => full.Write("1"u8)).Message);
    }

    [Fact]
    public void APathThatCannotBeWrittenIsBadInput()
    {
        Assert.Contains("its folder does not exist",
            Assert.Throws<InputException>(() => OutputFile.Create(folder["no/out"], terminal)).Message);
        Assert.Contains(
            "this is a folder", Assert.Throws<InputException>(() => OutputFile.Create(folder.Root, terminal)).Message);
        Assert.Contains(
            "it is a file", Assert.Throws<InputException>(() => OutputFile.CreateFolder(folder.Write("file", ""))).Message);
    }

    [Fact]
    public void AMissingInputGetsANextStep()
    {
        using var inputs = new ScratchFolder();
        inputs.Write("Stats.csv", "");
        Tool.Run($"plot {inputs["stast.csv"]}").Refused("no such file; did you mean Stats.csv?");
        Tool.Run($"plot {inputs["other/stats.csv"]}").Refused($"there is no folder {inputs["other"]}");
    }

    private sealed class FullDisk : MemoryStream
    {
        public override void Write(ReadOnlySpan<byte> buffer) =>
            throw new IOException("No space left on device : '/tmp/.temporary'");
    }
}
