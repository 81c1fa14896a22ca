using System.Diagnostics;
using ActorDecoder.Actors;
using ActorDecoder.Runner;

namespace ActorDecoder.Benchmarks;

/// <summary>
/// The tables of docs/cluster.md, from real worker processes on loopback. BenchmarkDotNet sees only its own process, so
/// these run by themselves: <c>cluster</c>, or <c>cluster time</c> for one of them.
/// </summary>
internal static class ClusterBenchmarks
{
    private const string Huge = "steepest hamming7-psl2-59 0.01";
    private const int Repeats = 7;

    // Each process compiles Akka's network code for itself, which takes several seconds of a core.
    private const double WarmUpCpuSecondsEach = 10;

    private static readonly (string Name, Action Print)[] Tables = [("time", Time), ("traffic", Traffic), ("memory", Memory)];

    public static void Run(string[] chosen)
    {
        if (chosen.Except(Tables.Select(table => table.Name)).Any())
            throw new ArgumentException($"the tables are {string.Join(", ", Tables.Select(table => table.Name))}",
                nameof(chosen));
        foreach (var table in Tables.Where(table => chosen.Length == 0 || chosen.Contains(table.Name)))
            table.Print();
    }

    // The engines take turns, so that a busy spell of the machine falls on all of them.
    private static void Time()
    {
        Heading($"Time per shot, median of {Repeats} turns", "workload", "engine", "wall µs", "ratio", "CPU µs, all processes");
        foreach (var (text, shots) in new[] { (Workload.Large, 12_288), ("parallel hamming7-psl2-11 0.01", 12_288),
            ("soft hamming7-psl2-11 0.01", 96) })
        {
            var workload = Workload.Parse(text);
            using Rig single = new(workload, shots), vertices = new(workload, shots, 2, Spread.Vertices),
                whole = new(workload, shots, 2, Spread.Shots);
            (string Name, Rig Rig)[] rigs =
                [("one process", single), ("2 workers, vertices", vertices), ("2 workers, shots", whole)];
            foreach (var (_, rig) in rigs)
            {
                for (double spent = 0; spent < WarmUpCpuSecondsEach * (1 + rig.Workers.Count);)
                    spent += rig.Decode().Cpu;
            }
            var turns = Enumerable.Range(0, Repeats).Select(_ => rigs.Select(each => each.Rig.Decode()).ToArray()).ToArray();
            double Median(Func<(double Wall, double Cpu)[], double> value) => turns.Select(value).Order().ElementAt(Repeats / 2);
            foreach (var (i, (name, _)) in rigs.Index())
            {
                Row(text, name, $"{1e6 * Median(turn => turn[i].Wall) / shots:N0}",
                    $"{Median(turn => turn[i].Wall / turn[0].Wall):F2}",
                    $"{1e6 * Median(turn => turn[i].Cpu) / shots:N0}");
            }
        }
    }

    // With one worker only the coordinator's traffic is left. The rest is mail, of which the share 1 − 1/N crosses.
    private static void Traffic()
    {
        const int Shots = 1024;
        var workload = Workload.Parse(Workload.Large);
        double Measure(int workers, Spread spread)
        {
            using var rig = new Rig(workload, Shots, workers, spread, batch: Shots);
            rig.Decode();
            var job = rig.Jobs.Single();
            Row(spread.Word(), $"{workers}", $"{job.Batches[0].Outcomes.Average(shot => shot.AMessages + shot.BMessages):N0}",
                $"{job.Overhead.EnvelopeBytes / Shots:N0}", $"{job.Overhead.Envelopes:N0}");
            return (double)job.Overhead.EnvelopeBytes / Shots;
        }

        Heading($"Traffic of {Workload.Large}, in a batch of {Shots}", "spread", "workers", "edge messages a shot",
            "bytes a shot", "envelopes a batch");
        double central = Measure(1, Spread.Vertices), mail = 2 * (Measure(2, Spread.Vertices) - central);
        Measure(4, Spread.Vertices);
        Measure(2, Spread.Shots);

        Heading("Predicted from 1 and 2 workers, vertices spread", "workers", "bytes a shot", "sent by one worker to the others",
            "through the coordinator");
        foreach (int workers in new[] { 4, 8, 16, 32, 64 })
        {
            double crossing = mail * (workers - 1) / workers;
            Row($"{workers}", $"{central + crossing:N0}", $"{crossing / workers:N0}", $"{central:N0}");
        }
    }

    private static void Memory()
    {
        const int Shots = 4;
        var workload = Workload.Parse(Huge);
        Heading($"Peak memory of {Huge}, vertices spread, in batches of 1", "workers", "vertices each", "largest worker MB",
            "start s", "kill to next batch s");
        foreach (int workers in new[] { 1, 2, 3, 4 })
        {
            var clock = Stopwatch.StartNew();
            using var rig = new Rig(workload, Shots, workers, Spread.Vertices, batch: 1);
            double start = clock.Elapsed.TotalSeconds;
            rig.Decode();
            long peak = rig.Workers.Max(worker => worker.PeakWorkingSet64);
            if (workers > 1)
            {
                clock.Restart();
                rig.Workers[0].Kill();
                rig.Engine.Run(rig.Jobs[0]);
            }
            Row($"{workers}", $"{4 * workload.Code.Layout.Complex.Size / workers:N0}", $"{peak / 1e6:N0}", $"{start:F1}",
                workers > 1 ? $"{clock.Elapsed.TotalSeconds:F1}" : "");
        }
    }

    private static void Heading(string title, params string[] columns)
    {
        Console.WriteLine($"\n{title}\n");
        Row(columns);
        Row([.. columns.Select(_ => "---")]);
    }

    private static void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    /// <summary>
    /// An engine with the tool's default threads, and sampled jobs for it. No workers means the single-process actor engine.
    /// </summary>
    private sealed class Rig : IDisposable
    {
        private readonly LocalWorkers? workers;

        public Rig(Workload workload, int shots, int count = 0, Spread spread = default, int? batch = null)
        {
            workers = count == 0 ? null : new LocalWorkers(count, NodeCommand.ChildCommand(ClusterFlags.DefaultThreads(count)));
            Engine = workers is null ? new ActorEngine(workload.Code)
                : new ClusterEngine(Problem.Of(workload.Code), null, workers.Plan, spread, Console.Error.WriteLine, workers);

            // Equal jobs, as many for each lane.
            int turns = ((shots - 1) / (Engine.Slots * Engine.BatchSize(workload.Options, workload.P))) + 1;
            Jobs = workload.Jobs(shots, batch ?? (((shots - 1) / (Engine.Slots * turns)) + 1));
        }

        public Engine Engine { get; }

        public DecodeJob[] Jobs { get; }

        public IReadOnlyList<Process> Workers => workers?.Processes ?? [];

        /// <summary>Runs all jobs, and returns the seconds that it took.</summary>
        public (double Wall, double Cpu) Decode()
        {
            var (clock, cpu, next) = (Stopwatch.StartNew(), Cpu(), -1);
            Task.WaitAll(Enumerable.Range(0, Engine.Slots).Select(_ => Task.Factory.StartNew(() =>
            {
                for (int job; (job = Interlocked.Increment(ref next)) < Jobs.Length;)
                    Engine.Run(Jobs[job]);
            }, TaskCreationOptions.LongRunning)));
            return (clock.Elapsed.TotalSeconds, Cpu() - cpu);
        }

        public void Dispose() => Engine.Dispose();

        private double Cpu()
        {
            foreach (var worker in Workers)
                worker.Refresh();
            return Environment.CpuUsage.TotalTime.TotalSeconds + Workers.Sum(worker => worker.TotalProcessorTime.TotalSeconds);
        }
    }
}
