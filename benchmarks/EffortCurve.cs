using ActorDecoder.Runner;
using static ActorDecoder.Benchmarks.ModelWorkload;

namespace ActorDecoder.Benchmarks;

/// <summary>Plots failures against time on one model: soft at several efforts, and its peers. All take turns.</summary>
internal static class EffortCurve
{
    private const int ShotsPerTurn = 1000, BpOsdShotsPerTurn = 50, RelaySecondsPerTurn = 10;

    private static readonly double[] Efforts = [0.01, 0.06, 0.25, 1, 4];

    // Its default suits perfect syndromes. On circuits it is usually given thousands.
    private static readonly int[] BpOsdRounds = [50, 1000, 10_000];

    /// <param name="relay">A build of relay.cpp.</param>
    /// <param name="path">The model.</param>
    /// <param name="turns">How many thousand shots soft gets at each effort.</param>
    /// <param name="svg">The plot's file.</param>
    public static void Run(string relay, string path, int turns, string svg)
    {
        var workload = new ModelWorkload(path);
        var bpOsd = new DecoderOptions { Decoder = DecoderKind.BpOsd };
        using var direct = new DirectEngine(workload.Model, threads: 1);
        workload.Run(direct, Soft, first: 0, ShotsPerTurn);

        var ofEffort = new Sample[Efforts.Length];
        var ofBpOsd = new Sample[BpOsdRounds.Length];
        Sample ofRelay = default;
        for (int turn = 0; turn < turns; turn++)
        {
            foreach (var (i, effort) in Efforts.Index())
                ofEffort[i] += workload.Run(direct, Soft with { Effort = effort }, turn * ShotsPerTurn, ShotsPerTurn);
            foreach (var (i, rounds) in BpOsdRounds.Index())
            {
                var options = bpOsd with { MaxRounds = rounds };
                ofBpOsd[i] += workload.Run(direct, options, turn * BpOsdShotsPerTurn, BpOsdShotsPerTurn);
            }
            ofRelay += RelayBaseline.Run(relay, path, RelaySecondsPerTurn, Seed + turn);
        }

        foreach (var (effort, sample) in Efforts.Zip(ofEffort))
            Console.WriteLine($"soft, effort {effort}: {sample}");
        foreach (var (rounds, sample) in BpOsdRounds.Zip(ofBpOsd))
            Console.WriteLine($"bposd, {rounds} rounds: {sample}");
        Console.WriteLine($"Relay-BP: {ofRelay}");
        Curve[] curves =
        [
            new($"soft, --effort {string.Join(", ", Efforts)}", Style: 0, [.. ofEffort.Select(MarkOf)]),
            new("Relay-BP (reimplementation)", Style: 1, [MarkOf(ofRelay)]),
            new($"bposd, --max-rounds {string.Join(", ", BpOsdRounds)}", Style: 2, [.. ofBpOsd.Select(MarkOf)]),
        ];
        var panel = new Panel(workload.Model.Name, new Scale("milliseconds a shot", Log: true), Rate.Up, curves);
        File.WriteAllText(svg, FigureSvg.Render(new Figure($"Failures against time on {workload.Model.Name}", [panel])));
    }

    private static Mark MarkOf(Sample sample) => new Rate(sample.MillisecondsPerShot, sample.Shots, sample.Failures).Mark();
}
