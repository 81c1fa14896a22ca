using System.Diagnostics;

namespace ActorDecoder.Tests;

[Collection(Clusters.Name)]
public class LossTests
{
    private static readonly TimeSpan Promised = TimeSpan.FromSeconds(15);
    private static readonly QuantumCode Code = QuantumCode.Load("lrz-432-20-22");

    // Any of them may be the cluster's leader, so each dies first once; the second is then one of two.
    [Theory]
    [InlineData("Vertices", 0)]
    [InlineData("Vertices", 1)]
    [InlineData("Vertices", 2)]
    [InlineData("Shots", 0)]
    public void WorkersAreKilledOneAfterAnother(string spread, int first)
    {
        using var cluster = new LocalCluster(Code, 3, Enum.Parse<Spread>(spread));
        AssertSurvives(cluster, spread, first, "KILL");
        AssertSurvives(cluster, spread, (first + 1) % 3, "KILL");

        cluster.Signal((first + 2) % 3, "KILL");
        var end = Assert.Throws<EngineException>(() => Clusters.Run(cluster.Engine, NewJob()));
        Assert.Matches(@"^no worker is left: (127\.0\.0\.1:\d+ \(its process ended with exit code 137\)(, |$)){3}", end.Message);
    }

    [Theory]
    [InlineData("Vertices", 3)]
    [InlineData("Shots", 2)]
    public void FrozenWorkerIsDroppedAndComesBack(string spread, int count)
    {
        using var cluster = new LocalCluster(Code, count, Enum.Parse<Spread>(spread));
        AssertSurvives(cluster, spread, 0, "STOP");
        Assert.Contains("silent for", Assert.Single(cluster.Notices));

        cluster.Signal(0, "CONT");
        Clusters.WaitUntil(() => cluster.Noticed("The worker", 0), "the worker's return");
        AssertSurvives(cluster, spread, 1, "KILL");
    }

    [Fact]
    public async Task PauseIsNoLoss()
    {
        using var cluster = new LocalCluster(Code, 2, Spread.Vertices);
        cluster.Signal(0, "STOP");
        var running = Task.Run(() => Clusters.Run(cluster.Engine, NewJob()));
        await Task.Delay(TimeSpan.FromSeconds(4));
        cluster.Signal(0, "CONT");
        Assert.Equal(Unbroken(NewJob()), await running);
        Assert.Empty(cluster.Notices);
    }

    private static DecodeJob NewJob() =>
        Clusters.Job(Code, new() { Decoder = DecoderKind.Steepest }, 0.03, 200, ErrorType.X, ErrorType.Z);

    private static string[] Unbroken(DecodeJob job)
    {
        using var single = new ActorEngine(Code);
        return Clusters.Run(single, job);
    }

    private static string Seen(StepPlan plan) =>
        $"{plan.Job.Errors} {plan.Step.Kind} {plan.Step.Round} {plan.Report.Woken} "
        + plan.Report.Tallies.Sum(parcel => parcel.Words.Sum(word => (long)word));

    /// <summary>
    /// Signals a worker while every slot is at work, and checks all jobs that end before, during and after the loss.
    /// </summary>
    private static void AssertSurvives(LocalCluster cluster, string spread, int worker, string signal)
    {
        List<string> expectedSteps = [];
        string[] expected = Unbroken(NewJob() with { Observer = plan => expectedSteps.Add(Seen(plan)) });
        var sinceLoss = new Stopwatch();
        int finished = 0;
        void Slot()
        {
            var job = NewJob();
            for (bool last = false; !last;)
            {
                last = cluster.Noticed("Lost the worker", worker);
                List<string> steps = [];
                Assert.Equal(expected, Clusters.Run(cluster.Engine, spread == "Shots"
                    ? job : job with { Observer = plan => steps.Add(Seen(plan)) }));
                Assert.Equal(spread == "Shots" ? [] : expectedSteps, steps);
                if (Interlocked.Increment(ref finished) == cluster.Engine.Slots)
                {
                    sinceLoss.Start();
                    cluster.Signal(worker, signal);
                }
            }
        }

        Task[] slots = [.. Enumerable.Range(0, cluster.Engine.Slots)
            .Select(_ => Task.Factory.StartNew(Slot, TaskCreationOptions.LongRunning))];
        Assert.True(Task.WaitAll(slots, ToolProcess.Patience), "the loss was never noticed");
        Assert.InRange(sinceLoss.Elapsed, TimeSpan.Zero, Promised);
    }
}
