using System.Diagnostics;

namespace ActorDecoder.Tests;

/// <summary>Real processes with TLS, on hosts that are network namespaces.</summary>
[Collection(Clusters.Name)]
public sealed class NamespaceTests : IDisposable
{
    private const string LargeTestsVariable = "ACTOR_DECODER_LARGE_CLUSTER";

    private readonly ScratchFolder folder = new();
    private readonly List<ToolProcess> processes = [];
    private readonly Sampling sampling;
    private NetworkLab lab;

    public NamespaceTests()
    {
        sampling = new Sampling(folder["stats.csv"]);
        Tool.Run($"certificate --out \"{folder["cluster.pem"]}\"").Succeeded();
    }

    private string ClusterFlag => $"--cluster \"{folder["cluster.conf"]}\"";

    public void Dispose()
    {
        processes.ForEach(process => process.Dispose());
        lab?.Dispose();
        folder.Dispose();
    }

    [SkippableFact]
    public void ShippedExampleRunsWithTlsAndSurvivesPartitions()
    {
        lab = NetworkLab.CreateOrSkip(hosts: 4);
        File.Copy(Path.Combine(AppContext.BaseDirectory, "config", "cluster.conf"), folder["cluster.conf"]);
        foreach (var (index, node) in StartNodes(1, 2, 3).Index())
            Assert.Contains($"Listening on {Worker(1 + index)} with TLS.", node.Error);
        var run = Start(0, sampling.Command(ClusterFlag));
        sampling.WaitForProgress(run);

        lab.Plug(1, plugged: false);
        Assert.InRange(GoesOnAfter(run, $"Lost the worker {Worker(1)} (silent for").TotalSeconds, 0, 15);
        lab.Plug(1, plugged: true);
        GoesOnAfter(run, $"The worker {Worker(1)} has joined; going on with 3 of 3.");

        lab.Separate(2, 3);
        Assert.InRange(GoesOnAfter(run, "(cut off from another worker); going on with 2 of 3.").TotalSeconds, 0, 15);
        AssertEndsLikeAnUnbrokenRun(run);
    }

    // The vertices are spread, so the two workers must reach each other too.
    [SkippableFact]
    public void WorkersAreReachedThroughAnAddressTranslationAndByAwkwardNames()
    {
        lab = NetworkLab.CreateOrSkip(hosts: 4);
        int hiddenCoordinator = lab.AddHostBehind(router: 0, outerPort: 2551, innerPort: 4001);
        int hiddenWorker = lab.AddHostBehind(router: 1, outerPort: 2552, innerPort: 4000);
        folder.Write("cluster.conf", $"""
            workers = ["{Worker(1)}", "debian:2552", "twofold:2552"], certificate = cluster.pem
            coordinator = "{NetworkLab.Address(0)}:2551", coordinator-bind = "0.0.0.0:4001"
            """);

        // No host has the first and the last address of the name twofold.
        string twofold = $"{NetworkLab.Address(8)} twofold\n{NetworkLab.Address(3)} twofold\n{NetworkLab.Address(9)} twofold\n";
        string usual = folder.Write("hosts", $"{NetworkLab.Address(2)} debian\n{twofold}");
        string onDebian = folder.Write("debian-hosts", $"127.0.1.1 debian\n{twofold}");
        var behind = Start(hiddenWorker, $"node {ClusterFlag} --threads 1 --listen {Worker(1)} --bind 0.0.0.0:4000", usual);
        var debian = Start(2, $"node {ClusterFlag} --threads 1", onDebian);
        var several = Start(3, $"node {ClusterFlag} --threads 1", usual);
        behind.WaitUntil(() => behind.Error.Contains($"Listening on 0.0.0.0:4000 with TLS, as {Worker(1)}."));
        debian.WaitUntil(() => debian.Error.Contains("Listening on debian:2552"));
        several.WaitUntil(() => several.Error.Contains("Listening on twofold:2552"));

        var result = Start(hiddenCoordinator, sampling.Command(ClusterFlag, shots: 2000), usual).Finish().Succeeded();

        Assert.DoesNotContain("worker", result.Error);
        Assert.Equal(2000, sampling.Shots);
        sampling.AssertEqualsUnbrokenRun();
    }

    [SkippableTheory]
    [InlineData("shots")]
    [InlineData("vertices")]
    public void SixteenWorkersAreKilledFrozenCutOffAndAdded(string spread)
    {
        Skip.If(
            Environment.GetEnvironmentVariable(LargeTestsVariable) is null,
            $"this takes minutes and 3 GB of memory; set {LargeTestsVariable}=1 to run it");
        lab = NetworkLab.CreateOrSkip(hosts: 17);
        string workers = string.Join(", ", Enumerable.Range(1, 16).Select(host => $"\"{Worker(host)}\""));
        folder.Write("cluster.conf", $"workers = [{workers}], certificate = cluster.pem");
        var nodes = StartNodes([.. Enumerable.Range(1, 14)]);
        var run = Start(0, sampling.Command($"{ClusterFlag} --spread {spread}"));
        sampling.WaitForProgress(run);

        StartNodes(15, 16);
        GoesOnAfter(run, "has joined; going on with 16 of 16.");

        nodes[0].Signal("KILL");
        nodes[1].Signal("STOP");
        lab.Plug(3, plugged: false);
        GoesOnAfter(run, $"Lost the worker {Worker(1)} (the connection closed)");
        GoesOnAfter(run, $"Lost the worker {Worker(2)} (silent for");
        GoesOnAfter(run, $"Lost the worker {Worker(3)} (silent for");

        int noticesBefore = run.Error.Length;
        StartNodes(1);
        nodes[1].Signal("CONT");
        lab.Plug(3, plugged: true);
        foreach (int host in (int[])[1, 2, 3])
            GoesOnAfter(run, $"The worker {Worker(host)} has joined", noticesBefore);
        AssertEndsLikeAnUnbrokenRun(run);
    }

    private static string Worker(int host) => $"{NetworkLab.Address(host)}:2552";

    private ToolProcess Start(int host, string commandLine, string hostsFile = null)
    {
        processes.Add(lab.Tool(host, commandLine, hostsFile));
        return processes[^1];
    }

    private ToolProcess[] StartNodes(params int[] hosts)
    {
        var nodes = Array.ConvertAll(hosts, host => Start(host, $"node {ClusterFlag} --threads 1"));
        foreach (var node in nodes)
            node.WaitUntil(() => node.Error.Contains("Listening on"));
        return nodes;
    }

    /// <summary>Waits for a notice and then for more shots, and returns how long that took.</summary>
    private TimeSpan GoesOnAfter(ToolProcess run, string notice, int noticesBefore = 0)
    {
        var clock = Stopwatch.StartNew();
        run.WaitUntil(() => run.Error[noticesBefore..].Contains(notice));
        long before = sampling.Shots;
        run.WaitUntil(() => sampling.Shots > before);
        return clock.Elapsed;
    }

    private void AssertEndsLikeAnUnbrokenRun(ToolProcess run)
    {
        run.Signal("TERM");
        Assert.Equal(130, run.Finish().Exit);
        sampling.AssertEqualsUnbrokenRun();
    }
}
