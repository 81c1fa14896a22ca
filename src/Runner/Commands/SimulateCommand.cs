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
    private readonly Flag<string> output = Flag.Text("--out", "FILE", "A sinter CSV, saved every second. The same command continues it.");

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
        var results = tasks.Select(task => (Task: task, Tally: stats?.Earlier(TaskIdentity.Of(task)) ?? default)).ToArray();
        if (results.Sum(result => (double)result.Tally.Shots) is > 0 and var earlier)
            terminal.Note($"{path}: continuing after {earlier:N0} shots.");

        // The table goes to standard error where the rows take standard output.
        Action<string> print = path is not null && OutputFile.IsStandardOutput(path) ? terminal.Note : terminal.Print;
        try
        {
            using var bar = new ProgressBar(terminal);
            foreach (var ofCode in tasks.Index().GroupBy(each => each.Item.Code))
            {
                using var engines = engine.Open(args, ofCode.Key, terminal);
                foreach (var (index, task) in ofCode)
                {
                    string label = $"{index + 1}/{tasks.Count} {task.Options.Decoder.Word()}, p = {task.Noise.P:G4}";
                    bar.Report(label, 0);
                    new Simulation(task, engines.For(task.Options))
                    {
                        MaxShots = maxShots.OrNull(args) ?? (maxErrors.IsGiven(args) ? long.MaxValue : DefaultShots),
                        MaxErrors = maxErrors.OrNull(args),
                        BatchSize = engines.BatchSize(task.Options),
                        OnProgress = done => bar.Report($"{label}: {results[index].Tally.Errors:N0} of {results[index].Tally.Shots:N0} failed", done),
                        OnSave = fresh =>
                        {
                            stats?.Append(TaskIdentity.Of(task), fresh);
                            results[index].Tally.Add(fresh);
                        },
                    }.Run(results[index].Tally, terminal.Cancel);
                }
            }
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

    private static void Summarize((SimulationTask Task, Tally Tally)[] results, Action<string> print)
    {
        results = [.. results.Where(result => result.Tally.Shots > 0)];
        if (results.Length == 0)
            return;
        var advice = results.GroupBy(result => result.Task.Code).Select(ofCode => Advice.For(
            ofCode.Key,
            ofCode.Where(result => result.Tally[Count.Stalled] > 0 && result.Task.Options.MaxRounds is null).Select(result => result.Task.Options.Decoder),
            [.. ofCode.Select(result => result.Task.Options.Decoder)]));
        print(string.Join('\n', ResultTable.Lines(results)) + string.Concat(advice.OfType<string>().Distinct().Select(line => "\n\n" + line)));
    }

    // Everything is checked here, before the stats file is touched.
    private List<SimulationTask> Tasks(ParseResult args, Terminal terminal)
    {
        noise.Check(args, terminal);
        var options = decoders.ReadAll(args);
        List<SimulationTask> tasks =
        [
            .. from code in codes.LoadAll(args, terminal)
               let levels = noise.Read(args, code, terminal)
               from decoder in options
               from level in levels
               select new SimulationTask(code, level, decoder, seed.Value(args)),
        ];
        tasks.ForEach(task => Engines.Check(task.Code, task.Options));

        // One code under two paths would append the same shots twice.
        return output.IsGiven(args) ? [.. tasks.DistinctBy(task => TaskIdentity.Of(task).StrongId)] : tasks;
    }
}
