using System.Diagnostics;

namespace ActorDecoder.Tests;

[Collection(Clusters.Name)]
public class NamespaceTests
{
    [SkippableFact]
    public void ShippedExampleRunsWithTlsAndSurvivesPartitions()
    {
        using var lab = NetworkLab.Create(hosts: 4);
        Skip.If(lab is null, "network namespaces are not permitted here, or unshare, nsenter or ip is missing");
        using var folder = new ScratchFolder();
        string file = folder["cluster.conf"];
        File.Copy(Path.Combine(AppContext.BaseDirectory, "config", "cluster.conf"), file);
        Tool.Run($"certificate --out \"{folder["cluster.pem"]}\"").Succeeded();

        ToolProcess Node(int host) => lab.Tool(host, $"node --cluster \"{file}\" --threads 1");
        using ToolProcess first = Node(1), second = Node(2), third = Node(3);
        foreach (var (host, node) in new[] { (1, first), (2, second), (3, third) })
            node.WaitUntil(() => node.Error.Contains($"Listening on {NetworkLab.Address(host)}:2552 with TLS."));
        var sampling = new Sampling(folder["stats.csv"]);
        using var run = lab.Tool(0, sampling.Command($"--cluster \"{file}\""));
        sampling.WaitForProgress(run);

        void AssertGoesOnAfter(string note)
        {
            var clock = Stopwatch.StartNew();
            run.WaitUntil(() => run.Error.Contains(note));
            long before = sampling.Shots;
            run.WaitUntil(() => sampling.Shots > before);
            Assert.InRange(clock.Elapsed.TotalSeconds, 0, 15);
        }

        lab.Plug(1, plugged: false);
        AssertGoesOnAfter($"Lost the worker {NetworkLab.Address(1)}:2552 (silent for");
        lab.Plug(1, plugged: true);
        run.WaitUntil(() => run.Error.Contains($"The worker {NetworkLab.Address(1)}:2552 has joined; going on with 3 of 3."));
        sampling.WaitForProgress(run);

        lab.Separate(2, 3);
        AssertGoesOnAfter("(cut off from another worker); going on with 2 of 3.");

        run.Signal("TERM");
        Assert.Equal(130, run.Finish().Exit);
        sampling.AssertEqualsUnbrokenRun();
    }
}
