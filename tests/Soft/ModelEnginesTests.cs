using System.Security.Cryptography;
using System.Text;
using ActorDecoder.Actors;
using static ActorDecoder.Tests.ModelSamples;

namespace ActorDecoder.Tests;

/// <summary>The soft decoder gives the same answers on a model, whatever runs it.</summary>
[Collection(Clusters.Name)]
public class ModelEnginesTests
{
    [Theory]
    [InlineData(nameof(Bicycle), Finish.Auto, 300)]
    [InlineData(nameof(Bicycle), Finish.None, 20)]
    [InlineData(nameof(Tanner), Finish.Auto, 30)]
    [InlineData(nameof(LongHistory), Finish.Auto, 3)]
    [InlineData(nameof(LongHistory), Finish.None, 2)]
    public void ActorsAgreeWithArrays(string name, Finish finish, int shots)
    {
        var model = name switch { nameof(Bicycle) => Bicycle, nameof(Tanner) => Tanner, _ => LongHistory };
        var job = Sample(model, Soft with { Finish = finish, MaxRounds = 40 }, shots).Job with { ShotPriors = new(shots) };
        for (int fault = 0; fault < model.Faults; fault += 501)
            job.ShotPriors.Add(1, new PriorChange(fault, fault % 2 == 0 ? 0.5f : 0.7f));
        Decoded(job);
        string[] expected = Answers(job);
        using var actors = new ActorEngine(Problem.Of(model), threads: 2);

        actors.Run(job);

        Assert.Equal(expected, Answers(job));
        Assert.Contains(job.Batches[0].Outcomes, outcome => outcome.Stage != DecodeStage.Local);
    }

    [Theory]
    [InlineData("DOTNET_EnableAVX512", "0")]
    [InlineData("DOTNET_EnableAVX2", "0")]
    [InlineData("DOTNET_EnableHWIntrinsic", "0")]
    [InlineData("DOTNET_MaxVectorTBitWidth", "512")]
    public void OtherVectorsGiveTheSameCounts(string variable, string value)
    {
        const string Run = "simulate --engine direct --threads 1 --max-shots 20 --seed 1 ";
        string[] tasks = ["--code bicycle-72-12-6 --noise circuit --cycles 2 --p 0.006", "--code lrz-144-12-11 --p 0.06"];

        // The last two words are the time and its unit.
        static string[] Counts(ToolResult result) =>
            result.Succeeded().Lines.Single(line => line.StartsWith("soft", StringComparison.Ordinal))
                .Split(' ', StringSplitOptions.RemoveEmptyEntries)[..^2];

        foreach (string task in tasks)
        {
            using var other = new ToolProcess(Run + task, (variable, value));
            Assert.Equal(Counts(Tool.Run(Run + task)), Counts(other.Finish()));
        }
    }

    [Theory]
    [InlineData(Finish.None, 5, 0, false), InlineData(Finish.None, 2, 0.3, false), InlineData(Finish.Auto, 8, 0.2, false)]
    [InlineData(Finish.Auto, null, 0, true), InlineData(Finish.None, null, 0, true)]
    public void ActorsAgreeWithArraysOnImperfectHardwareAndOnTheGap(Finish finish, int? beliefBits, double skip, bool gap)
    {
        var options = Soft with { Finish = finish, MaxRounds = 40, BeliefBits = beliefBits, Skip = skip, Gap = gap };
        var job = Decoded(Sample(Bicycle, options, shots: 20).Job);
        string[] expected = Answers(job);
        using var actors = new ActorEngine(Problem.Of(Bicycle), threads: 2);

        actors.Run(job);

        Assert.Equal(expected, Answers(job));
        var plain = Soft with { Finish = finish, MaxRounds = 40 };
        Assert.NotEqual(expected, Answers(Decoded(Sample(Bicycle, plain, shots: 20).Job)));
    }

    /// <summary>If this changes, so do saved counts: raise the revision in <see cref="SoftEntry"/>.</summary>
    [Fact]
    public void TheAnswersAreThoseOfThisRevision()
    {
        var answers = new[] { Bicycle, Tanner }.SelectMany(model => Answers(Decoded(Sample(model, Soft, shots: 60).Job)));

        byte[] hash = SHA256.HashData(Encoding.UTF8.GetBytes(string.Join('\n', answers)));

        Assert.Equal("F8E0ADD7D3700434", Convert.ToHexString(hash)[..16]);
    }

    [Fact]
    public void AShotsCountsAreThoseOfItsMessagesAndDoNotDependOnItsBatch()
    {
        var (job, _) = Sample(Bicycle, Soft, shots: 12);
        using var engine = new LockstepEngine(Problem.Of(Bicycle));
        engine.Run(job);
        var inBatch = job.Batches[0].Outcomes[0];

        var (messages, words) = (0L, 0L);
        HashSet<Step> steps = new(ReferenceEqualityComparer.Instance);
        using var tapped = new LockstepEngine(Problem.Of(Bicycle))
        {
            OnMessage = (step, _, _, payload) =>
            {
                steps.Add(step);
                messages++;
                words += payload.Count;
            },
        };
        job.Count = 1;
        tapped.Run(job);

        Assert.Equal(inBatch, job.Batches[0].Outcomes[0]);
        Assert.Equal((messages, steps.Count), (inBatch.Messages.Total, inBatch.Hops));
        Assert.InRange(inBatch.Bits, 8 * words, 32 * words);
        Assert.NotEqual(0, messages);
    }

    [Theory]
    [InlineData("vertices")]
    [InlineData("shots")]
    public async Task TwoWorkersAgreeWithOneMachine(string spread)
    {
        var (job, _) = Sample(Bicycle, Soft with { MaxRounds = 16 }, shots: 20);
        using (var lockstep = new LockstepEngine(Problem.Of(Bicycle)))
            lockstep.Run(job);
        string[] expected = Answers(job);
        Outcome[] outcomes = [.. job.Batches[0].Outcomes];

        using var stop = new CancellationTokenSource();
        List<Endpoint> addresses = [];
        List<Task> workers = [];
        foreach (var free in Clusters.FreeEndpoints(2))
        {
            var listening = new TaskCompletionSource<Endpoint>(TaskCreationOptions.RunContinuationsAsynchronously);
            var worker = new WorkerNode(threads: 1, certificate: null, _ => { });
            workers.Add(Task.Factory.StartNew(
                () => worker.Serve([free], listening.SetResult, stop.Token), TaskCreationOptions.LongRunning));
            addresses.Add(await listening.Task);
        }
        var sharing = new ClusterOptions { Spread = Enum.Parse<Spread>(spread, true) };
        using (var engine = new ClusterEngine(Problem.Of(Bicycle), new(addresses), sharing))
            engine.Run(job);
        await stop.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => Task.WhenAll(workers));

        Assert.Equal(expected, Answers(job));
        Assert.Equal(outcomes, job.Batches[0].Outcomes);
    }
}
