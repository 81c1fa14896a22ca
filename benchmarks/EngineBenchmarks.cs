using BenchmarkDotNet.Attributes;

namespace ActorDecoder.Benchmarks;

/// <summary>
/// The time per shot of decoding alone, on both engines at their own batch sizes. Syndromes are sampled beforehand.
/// </summary>
[MedianColumn]
[WarmupCount(8)]
[IterationCount(15)]
public class EngineBenchmarks
{
    private const int SmallShots = 1 << 19, LargeShots = 1 << 14;

    private Engine engine = null!;
    private DecodeJob[] jobs = [];

    [Params("direct", "actors")]
    public string Engine { get; set; } = "";

    [Params(1, 2)]
    public int Threads { get; set; }

    [GlobalSetup(Target = nameof(ParallelOnLrz432AtOnePercent))]
    public void SetUpSmall() => SetUp(Workload.Small, SmallShots);

    [GlobalSetup(Target = nameof(SteepestOnHamming7Psl11AtOnePercent))]
    public void SetUpLarge() => SetUp(Workload.Large, LargeShots);

    [GlobalCleanup]
    public void Stop() => engine.Dispose();

    [Benchmark(OperationsPerInvoke = SmallShots)]
    public void ParallelOnLrz432AtOnePercent() => RunAll();

    [Benchmark(OperationsPerInvoke = LargeShots)]
    public void SteepestOnHamming7Psl11AtOnePercent() => RunAll();

    private void SetUp(string text, int shots)
    {
        var workload = Workload.Parse(text);
        engine = workload.Start(Engine, Threads);
        jobs = workload.Jobs(shots, engine.BatchSize(workload.Options, workload.P));
    }

    private void RunAll() =>
        Parallel.ForEach(jobs, new ParallelOptions { MaxDegreeOfParallelism = engine.Slots }, job => engine.Run(job));
}
