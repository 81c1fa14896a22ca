using System.Diagnostics;
using MathNet.Numerics.Statistics;

namespace ActorDecoder.Benchmarks;

/// <summary>
/// Times several ways of running one workload in turns, in one process. A shared machine's speed drifts, and taking
/// turns puts the same drift into both sides of each ratio, which separate benchmark processes cannot do.
/// </summary>
internal static class SideBySide
{
    private const int WarmUpTurns = 4, Turns = 11, QubitsPerTurn = 1 << 28, SingleShots = 2000;

    // Four full batches of the actor engine, so that both of its slots have the same work.
    private const int LeastBatches = 4;

    public static void Run(string text)
    {
        var workload = Workload.Parse(text);
        Engine[] engines =
            [workload.Start("direct", 1), workload.Start("actors", 1), workload.Start("direct", 2), workload.Start("actors", 2)];
        int shots = Math.Max(
            LeastBatches * engines[1].BatchSize(workload.Options, workload.P),
            QubitsPerTurn / workload.Code.Qubits / workload.Options.Entry.RelativeTime);
        (string Name, Action Run)[] ways = [.. engines.SelectMany(engine => Ways(workload, engine, shots))];

        var times = ways.Select(_ => new List<double>()).ToArray();
        for (int turn = 0; turn < WarmUpTurns + Turns; turn++)
        {
            foreach (var (way, list) in ways.Zip(times))
                list.Add(Microseconds(way.Run) / shots);
        }

        var totals = Simulate(workload, engines[0], shots).Run();
        Console.WriteLine($"{text}: {totals.Errors} of {totals.Shots} shots fail; median of {Turns} turns, in µs a shot");
        foreach (var (way, list) in ways.Zip(times))
            Console.WriteLine($"  {way.Name,-36}{list.Skip(WarmUpTurns).Median(),10:F3}");

        var singles = workload.Jobs(SingleShots, batch: 1);
        foreach (var engine in engines)
        {
            double[] latencies =
                [.. singles.Concat(singles).Concat(singles).Select(job => Microseconds(() => engine.Run(job))).ToArray()
                    .TakeLast(SingleShots)];
            Console.WriteLine($"  {Name(engine)}, one shot alone: "
                + $"median {latencies.Median():F1}, 99th percentile {latencies.Percentile(99):F1}");
            engine.Dispose();
        }
    }

    private static (string, Action)[] Ways(Workload workload, Engine engine, int shots)
    {
        var jobs = workload.Jobs(shots, engine.BatchSize(workload.Options, workload.P));
        var slots = new ParallelOptions { MaxDegreeOfParallelism = engine.Slots };
        var simulation = Simulate(workload, engine, shots);
        return
        [
            ($"{Name(engine)}, decode alone", () => Parallel.ForEach(jobs, slots, job => engine.Run(job))),
            ($"{Name(engine)}, whole shot", () => simulation.Run()),
        ];
    }

    private static Simulator Simulate(Workload workload, Engine engine, int shots) =>
        new(new(workload.Code, new(NoiseKind.X, workload.P), workload.Options, seed: 1), engine) { MaxShots = shots };

    private static string Name(Engine engine) => $"{(engine.SendsMessages ? "actors" : "direct")} on {engine.Threads}";

    private static double Microseconds(Action work)
    {
        long start = Stopwatch.GetTimestamp();
        work();
        return (Stopwatch.GetTimestamp() - start) * 1e6 / Stopwatch.Frequency;
    }
}
