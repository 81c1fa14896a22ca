using BenchmarkDotNet.Attributes;

namespace ActorDecoder.Benchmarks;

/// <summary>
/// A whole shot of <c>simulate</c> (sample, syndrome, decode, judge, count) beside the decode alone, on the direct engine.
/// The column Ratio is the one against the other; the rows for one and two threads give the speed-up.
/// </summary>
[MedianColumn]
[MemoryDiagnoser]
[WarmupCount(8)]
[IterationCount(15)]
public class SimulateBenchmarks
{
    // About a tenth of a second for each call, so that starting the lanes does not count.
    private const int QubitsPerCall = 1 << 28;

    private Engine engine = null!;
    private DecodeJob[] jobs = [];
    private Simulator simulation = null!;

    [Params("lrz-432-20-22", "hamming7-psl2-11")]
    public string Code { get; set; } = "";

    [Params(1, 2)]
    public int Threads { get; set; }

    [GlobalSetup]
    public void SetUp()
    {
        var workload = Workload.Parse(Workload.Small.Contains(Code, StringComparison.Ordinal) ? Workload.Small : Workload.Large);
        int shots = QubitsPerCall / workload.Code.Qubits;
        engine = workload.Start("direct", Threads);
        jobs = workload.Jobs(shots, engine.BatchSize(workload.Options, workload.P));
        simulation =
            new(new(workload.Code, new(NoiseKind.X, workload.P), workload.Options, seed: 1), engine) { MaxShots = shots };
    }

    [GlobalCleanup]
    public void Stop() => engine.Dispose();

    [Benchmark(Baseline = true)]
    public void DecodeAlone() =>
        Parallel.ForEach(jobs, new ParallelOptions { MaxDegreeOfParallelism = engine.Slots }, job => engine.Run(job));

    [Benchmark]
    public long WholeShot() => simulation.Run().Errors;
}
