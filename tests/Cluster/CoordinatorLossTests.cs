namespace ActorDecoder.Tests;

[Collection(Clusters.Name)]
public class CoordinatorLossTests
{
    [Fact]
    public void WorkersOutliveTheCoordinatorAndTheRunResumes()
    {
        using var folder = new ScratchFolder();
        string file = folder.Write("cluster.conf", Clusters.FileText(Clusters.FreeEndpoints(2)));
        using var nodes = new Nodes(file, 2).Listening();
        if (OperatingSystem.IsLinux())
            Assert.Contains("DOTNET_GCgen0size=", File.ReadAllText($"/proc/{nodes.Processes[0].Process.Id}/environ"));
        var sampling = new Sampling(folder["stats.csv"]);
        using (var killed = new ToolProcess(sampling.Command($"--cluster \"{file}\"")))
        {
            sampling.WaitForProgress(killed);
            killed.Signal("KILL");
            killed.Finish();
        }

        using var resumed = new ToolProcess(sampling.Command($"--cluster \"{file}\" --spread shots"));
        sampling.WaitForProgress(resumed);
        Assert.All(nodes.Processes, node => node.WaitUntil(() => node.Error.Split("Joined the run").Length > 2));

        // Now the other way round: the coordinator outlives the workers.
        Array.ForEach(nodes.Processes, node => node.Signal("KILL"));
        var end = resumed.Finish();
        Assert.Equal(1, end.Exit);
        Assert.Contains("no worker is left: 127.0.0.1:", end.Error);

        Tool.Run(sampling.Command("", sampling.Shots + 1000)).Succeeded();
        sampling.AssertEqualsUnbrokenRun();
    }

    [SkippableTheory]
    [InlineData("KILL")]
    [InlineData("TERM")]
    public void OwnWorkersEndWithTheCommandEvenIfFrozen(string signal)
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "the workers are found through /proc");
        using var folder = new ScratchFolder();
        var sampling = new Sampling(folder["stats.csv"]);
        using var run = new ToolProcess(sampling.Command("--nodes 2"));
        run.WaitUntil(() => sampling.Shots > 0);
        int[] workers = Children(run);
        Assert.Equal(2, workers.Length);

        ToolProcess.Signal(workers[0], "STOP");
        run.Signal(signal);
        Assert.Equal(signal == "KILL" ? 137 : 130, run.Finish().Exit);
        Clusters.WaitUntil(() => workers.All(id => Status(id) is [] or ["Z", ..]), "the workers' end");
        sampling.AssertEqualsUnbrokenRun();
    }

    [SkippableFact]
    public void OwnWorkersDoNotInheritTheCoordinatorsRuntimeOptions()
    {
        Skip.IfNot(OperatingSystem.IsLinux(), "the worker is found through /proc");
        using var folder = new ScratchFolder();
        var sampling = new Sampling(folder["stats.csv"]);
        using var run = new ToolProcess(sampling.Command("--nodes 1 --spread shots"));
        run.WaitUntil(() => sampling.Shots > 0);
        Assert.Contains("DOTNET_TieredPGO=0", File.ReadAllText($"/proc/{run.Process.Id}/environ"));
        string ofWorker = File.ReadAllText($"/proc/{Assert.Single(Children(run))}/environ");
        Assert.DoesNotContain("DOTNET_TieredPGO=", ofWorker);
        Assert.Contains("DOTNET_TC_CallCountThreshold=3E8", ofWorker);
    }

    private static int[] Children(ToolProcess run) =>
    [
        .. Directory.GetDirectories("/proc").Select(path => int.TryParse(Path.GetFileName(path), out int id) ? id : 0)
            .Where(id => Status(id) is [_, var parent, ..] && parent == $"{run.Process.Id}"),
    ];

    /// <summary>A process's state, its parent and more; nothing if it is gone.</summary>
    private static string[] Status(int id)
    {
        try
        {
            return File.ReadAllText($"/proc/{id}/stat").Split(") ")[^1].Split(' ');
        }
        catch (IOException)
        {
            return [];
        }
    }
}
