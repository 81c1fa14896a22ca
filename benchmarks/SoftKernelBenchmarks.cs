using BenchmarkDotNet.Attributes;

namespace ActorDecoder.Benchmarks;

/// <summary>The time for one vertex to apply the soft rule, at each width of lanes.</summary>
[MedianColumn]
[WarmupCount(3)]
[IterationCount(7)]
public class SoftKernelBenchmarks
{
    private const int Views = 16;

    private SoftKernel kernel = null!;

    [Params("lrz-432-20-22", "hamming7-psl2-5", "hamming8-psl2-7")]
    public string Code { get; set; } = "";

    [Params(1, 4, 8, 16)]
    public int Lanes { get; set; }

    [GlobalSetup]
    public void SetUp()
    {
        kernel = SoftKernel.Create(ClassTables.Of(QuantumCode.Load(Code).Layout.Local, VertexClass.V01, isJoint: false, Lanes));
        kernel.SetPriors(Prior.Single(ErrorType.X, 0.05));
        var random = new SeededRandom(1);
        for (int lane = 0; lane < Lanes; lane++)
            kernel.Set(lane, (uint)random.Below(1 << kernel.Tables.CosetOfCheck.Length), new() { Kind = RoundKind.Randomized });
    }

    [Benchmark(OperationsPerInvoke = Views)]
    public void OneView()
    {
        for (int view = 0; view < Views; view += Lanes)
            kernel.Run();
    }
}
