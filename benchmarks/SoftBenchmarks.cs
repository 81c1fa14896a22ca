using BenchmarkDotNet.Attributes;

namespace ActorDecoder.Benchmarks;

/// <summary>
/// The time per shot of decoding alone, on one thread of each engine: in full batches, and one shot at a time.
/// </summary>
[MedianColumn]
[WarmupCount(3)]
[IterationCount(7)]
public class SoftBenchmarks
{
    private const int Shots = 1 << 13;

    private Engine engine = null!;
    private DecodeJob[] jobs = [];

    [Params("soft lrz-432-20-22 0.02", "soft lrz-432-20-22 0.05")]
    public string Task { get; set; } = "";

    [Params("direct", "actors")]
    public string EngineName { get; set; } = "";

    [Params(Shots, 1)]
    public int Batch { get; set; }

    [GlobalSetup]
    public void SetUp()
    {
        var workload = Workload.Parse(Task);
        (engine, jobs) = (workload.Start(EngineName, threads: 1), workload.Jobs(Shots, Batch));
    }

    [GlobalCleanup]
    public void Stop() => engine.Dispose();

    [Benchmark(OperationsPerInvoke = Shots)]
    public void Decode() => Array.ForEach(jobs, job => engine.Run(job));
}
