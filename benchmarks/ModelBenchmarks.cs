using System.Diagnostics;
using System.Globalization;
using MathNet.Numerics.Statistics;

namespace ActorDecoder.Benchmarks;

/// <summary>
/// Times the soft decoder on detector error models, on one thread and in CPU time, without sampling and judging. The
/// engines, the models and the Relay-BP of relay.cpp take turns, so that a shared machine's drift cancels in the ratios.
/// </summary>
/// <param name="path">The model's file.</param>
internal sealed class ModelBenchmarks(string path)
{
    private const int Turns = 5, Seed = 1;

    // A turn has about this many faults over all of its shots, and Relay-BP gets so many seconds.
    private const int FaultsPerTurn = 16_000_000, LeastShots = 256, RelaySeconds = 3;

    private static readonly DecoderOptions Soft = new() { Decoder = DecoderKind.Soft };

    private readonly DetectorErrorModel model = DetectorErrorModel.Load(path);
    private readonly List<double> directTimes = [], actorTimes = [];
    private double relayMilliseconds;
    private int relayShots, relayFailures;

    private ModelSampler Sampler => field ??= new ModelSampler(model);

    private int Shots => Math.Clamp(FaultsPerTurn / ModelLayout.Of(model).Faults, LeastShots, 4096);

    /// <summary><c>[--relay PROGRAM] MODEL.dem...</c></summary>
    public static void Compare(string[] arguments)
    {
        var (relay, paths) = arguments is ["--relay", var program, .. var rest] ? (program, rest) : (null, arguments);
        ModelBenchmarks[] models = [.. paths.Select(path => new ModelBenchmarks(path))];
        using var direct = new DirectEngine(models[0].model, threads: 1);
        using var actors = new ActorEngine(models[0].model, threads: 1);
        foreach (var each in models)
        {
            var warmUp = each.Sample(Soft, first: 0, LeastShots);
            direct.Run(warmUp);
            actors.Run(warmUp);
        }

        for (int turn = 0; turn < Turns; turn++)
        {
            foreach (var each in models)
                each.TakeTurn(turn, direct, actors, relay);
        }
        foreach (var each in models)
            each.Print();
    }

    /// <summary><c>SHOTS MODEL.dem...</c>: the median and the 99th percentile of a shot's rounds, hops and time alone.</summary>
    public static void Latency(int shots, string[] paths)
    {
        foreach (var each in paths.Select(path => new ModelBenchmarks(path)))
        {
            using var direct = new DirectEngine(each.model, threads: 1);
            using var actors = new ActorEngine(each.model, threads: 1);
            var batch = each.Sample(Soft, first: 0, shots);
            actors.Run(batch);
            direct.Run(each.Sample(Soft, first: 0, LeastShots));

            var outcomes = batch.Batches[0].Outcomes;
            var alone = Enumerable.Range(0, shots).Select(shot => Milliseconds(direct, each.Sample(Soft, shot, 1)));
            Console.WriteLine($"{each.model.Name}: rounds {Quantiles(outcomes.Select(outcome => (double)outcome.Rounds))}; "
                + $"hops {Quantiles(outcomes.Select(outcome => (double)outcome.Hops))}; "
                + $"messages {Quantiles(outcomes.Select(outcome => (double)outcome.Messages.Total))}; "
                + $"ms alone {Quantiles(alone)}");
        }
    }

    /// <summary><c>SHOTS MODEL.dem EFFORT...</c>: the failures and the mean time at each effort, on the same shots.</summary>
    public static void Efforts(int shots, string path, double[] efforts)
    {
        var each = new ModelBenchmarks(path);
        using var direct = new DirectEngine(each.model, threads: 1);
        direct.Run(each.Sample(Soft, first: 0, LeastShots));
        var (failures, times) = (new int[efforts.Length], new double[efforts.Length]);
        for (int first = 0; first < shots; first += LeastShots)
        {
            foreach (var (i, effort) in efforts.Index())
            {
                var job = each.Sample(Soft with { Effort = effort }, first, Math.Min(LeastShots, shots - first));
                times[i] += Milliseconds(direct, job) * job.Count;
                failures[i] += each.Failures(job, first);
            }
        }
        Console.WriteLine("effort,failures,shots,milliseconds");
        foreach (var (i, effort) in efforts.Index())
            Console.WriteLine($"{effort},{failures[i]},{shots},{times[i] / shots:G3}");
    }

    private static string Quantiles(IEnumerable<double> values)
    {
        double[] all = [.. values];
        return $"{all.Median():0.###} and {all.Percentile(99):0.###}";
    }

    /// <summary>The CPU time of a job, for each shot.</summary>
    private static double Milliseconds(Engine engine, DecodeJob job)
    {
        var start = Environment.CpuUsage.TotalTime;
        engine.Run(job);
        return (Environment.CpuUsage.TotalTime - start).TotalMilliseconds / job.Count;
    }

    private void TakeTurn(int turn, Engine direct, Engine actors, string? relay)
    {
        var job = Sample(Soft, turn * Shots, Shots);
        directTimes.Add(Milliseconds(direct, job));
        actorTimes.Add(Milliseconds(actors, job));

        // Relay-BP would take seconds a shot on the detectors of both bases.
        if (relay is null || ModelLayout.Of(model).Mixed is not null)
            return;
        var start = new ProcessStartInfo(relay, [path, $"{RelaySeconds}", $"{Seed + turn}"]) { RedirectStandardOutput = true };
        using var process = Process.Start(start)!;
        string[] figures = process.StandardOutput.ReadToEnd().Split(' ');
        int shots = int.Parse(figures[1], CultureInfo.InvariantCulture);
        relayFailures += int.Parse(figures[0], CultureInfo.InvariantCulture);
        relayMilliseconds += shots * double.Parse(figures[2], CultureInfo.InvariantCulture);
        relayShots += shots;
    }

    private void Print()
    {
        var (direct, actors) = (directTimes.Average(), actorTimes.Average());
        Console.WriteLine($"{model.Name}, {Turns} turns of {Shots} shots: direct {direct:G3} ms a shot; "
            + $"actors {actors:G3} ms, {actors / direct:F2} times direct");
        if (relayShots == 0)
            return;
        double relay = relayMilliseconds / relayShots;
        Console.WriteLine($"  Relay-BP {relay:F1} ms, {relay / direct:F1} times direct; "
            + $"it failed {relayFailures} of {relayShots}");
    }

    private DecodeJob Sample(DecoderOptions options, int first, int shots)
    {
        var job = DecodeJob.Create(model, options, shots);
        var observables = new ulong[Bits.WordsFor(model.Observables)];
        for (int shot = 0; shot < shots; shot++)
            Sampler.Sample(Seed, first + shot, job.Batches[0].Syndromes[shot], observables);
        return job;
    }

    private int Failures(DecodeJob job, int first)
    {
        var (detectors, observables) = (new ulong[Bits.WordsFor(model.Detectors)], new ulong[Bits.WordsFor(model.Observables)]);
        int failures = 0;
        for (int shot = 0; shot < job.Count; shot++)
        {
            Sampler.Sample(Seed, first + shot, detectors, observables);
            model.ObservablesOfFault.AddRows(job.Batches[0].Corrections[shot], observables);
            failures += Bits.IsZero(observables) ? 0 : 1;
        }
        return failures;
    }
}
