using System.CommandLine;

namespace ActorDecoder.Runner;

/// <summary><c>simulate</c>: samples errors, decodes and judges them, and keeps the counts in a sinter CSV.</summary>
internal sealed class SimulateCommand : Subcommand
{
    private const long DefaultShots = 10_000;

    private readonly CodeFlags codes = new(list: true);
    private readonly NoiseFlags noise = new();
    private readonly DecoderFlags decoders = new(list: true);
    private readonly EngineFlags engine = new();
    private readonly Flag<long> maxShots = Flag.Integer(
        "--max-shots", "S", $"The shots for each task. [default: {DefaultShots}, or no limit with --max-errors]", 1, long.MaxValue);
    private readonly Flag<long> maxErrors = Flag.Integer("--max-errors", "E", "End a task with its E-th failure.", 1, long.MaxValue);
    private readonly Flag<ulong> seed = Flag.Seed();
    private readonly Flag<string> output = Flag.Text(
        "--out", "FILE", "A sinter CSV, saved every second. The same command continues it.");

    public SimulateCommand() : base("simulate", "Sample errors, decode them, and print failure rates, rounds and messages.") =>
        AddFlags([.. codes.Flags, .. noise.Flags, maxShots, maxErrors, seed, output, .. decoders.Flags, .. engine.Flags]);

    public override IReadOnlyList<string> Examples =>
    [
        "simulate --code lrz-432-20-22 --p 0.01 --max-shots 100000",
        "simulate --code lrz-144-12-11 --noise depolarizing --p 0.04,0.06 --decoder soft,bposd --max-errors 100 --max-shots 1e6 --out stats.csv",
        "simulate --code hamming7-psl2-11 --noise phenomenological --cycles 50 --p 0.004 --decoder steepest --max-shots 200",
    ];

    public override void Run(ParseResult args, Terminal terminal)
    {
        var tasks = Tasks(args, terminal);
        string? path = output.OrNull(args);
        using var stats = path is null ? null : StatsFile.Open(path, terminal);
        var results = tasks.Select(task => (Task: task, Totals: stats?.Earlier(TaskStats.Of(task)) ?? default)).ToArray();
        if (results.Sum(result => (double)result.Totals.Shots) is > 0 and var earlier)
            terminal.Note($"{path}: continuing after {earlier:N0} shots.");

        // The table goes to standard error where the rows take standard output.
        Action<string> print = path is not null && OutputFile.IsStandardOutput(path) ? terminal.Note : terminal.Print;
        try
        {
            Sample(results, stats, args, terminal);
        }
        catch (Exception e) when (e is OperationCanceledException or EngineException)
        {
            Summarize(results, print);
            if (path is not null && !OutputFile.IsStandardOutput(path))
                terminal.Note($"{path} holds the shots so far; the same command resumes.");
            throw;
        }
        Summarize(results, print);
    }

    private static void Summarize((SimulationTask Task, Totals Totals)[] results, Action<string> print)
    {
        results = [.. results.Where(result => result.Totals.Shots > 0)];
        if (results.Length == 0)
            return;
        var advice = results.GroupBy(result => result.Task.Code).Select(ofCode => DecoderAdvice.For(
            ofCode.Key,
            ofCode.Where(result => result.Totals[Count.Stalled] > 0 && result.Task.Options.MaxRounds is null)
                .Select(result => result.Task.Options.Decoder),
            [.. ofCode.Select(result => result.Task.Options.Decoder)],
            noisySyndromes: ofCode.First().Task.Noise.Cycles > 0));
        print(string.Join('\n', ResultTable.Lines(results))
            + string.Concat(advice.OfType<string>().Distinct().Select(line => "\n\n" + line)));
    }

    private void Sample((SimulationTask Task, Totals Totals)[] results, StatsFile? stats, ParseResult args, Terminal terminal)
    {
        long? errors = maxErrors.OrNull(args);

        // Without noise nothing fails, so --max-errors alone would never end the task.
        long Shots(SimulationTask task) => maxShots.OrNull(args) ?? (errors is null || task.Noise.P == 0 ? DefaultShots : long.MaxValue);
        var unfinished = results.Index()
            .Where(each => each.Item.Totals.Shots < Shots(each.Item.Task) && !(each.Item.Totals.Errors >= errors)).ToList();
        using var bar = new ProgressBar(terminal);
        foreach (var ofCode in unfinished.GroupBy(each => each.Item.Task.Code))
        {
            using var engines = engine.Open(args, ofCode.Key, terminal);
            foreach (var (index, (task, before)) in ofCode)
            {
                var identity = stats is null ? null : TaskStats.Of(task);
                string label = $"{index + 1}/{results.Length} {task.Options.Decoder.Word()}, p = {task.Noise.P:G4}";
                bar.Report(label, 0);
                new Simulator(task, engines.For(task.Options))
                {
                    MaxShots = Shots(task),
                    MaxErrors = errors,
                    BatchSize = engines.BatchSize(task.Options, task.Noise.Density),
                    OnTick = done => bar.Report($"{label}: {results[index].Totals.Errors:N0} failed", done),
                    OnSave = fresh =>
                    {
                        stats?.Append(identity!, fresh);
                        results[index].Totals.Add(fresh);
                    },
                }.Run(new SimulationResult(task.StrongId, before), terminal.Cancel);
            }
        }
    }

    // Everything is checked here, before the stats file is touched.
    private List<SimulationTask> Tasks(ParseResult args, Terminal terminal)
    {
        noise.Check(args, terminal);
        List<SimulationTask> tasks =
        [
            .. from code in codes.LoadAll(args, terminal)
               let levels = noise.Read(args, code, terminal)
               from decoder in decoders.ReadAll(args, Problem.Of(code), terminal)
               from level in levels
               select new SimulationTask(code, level, decoder, seed.Value(args)),
        ];
        tasks.ForEach(task => Engines.Check(task.Code, task.Options));

        // One code under two paths would append the same shots twice.
        return output.IsGiven(args) ? [.. tasks.DistinctBy(task => task.StrongId)] : tasks;
    }
}
