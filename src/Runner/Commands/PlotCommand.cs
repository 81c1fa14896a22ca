using System.CommandLine;

namespace ActorDecoder.Runner;

/// <summary><c>plot</c>: draws the failure rates of sinter CSVs.</summary>
internal sealed class PlotCommand : Subcommand
{
    private const string StandardInput = "-";

    private readonly Argument<string[]> inputs = new("STATS.csv")
    {
        Description = "Stats files of simulate, study or sinter; - for standard input.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Flag<string> output = Flag.Text("--out", "FILE.svg", "The figure. [default: standard output]");
    private readonly Flag<string> x = Flag.Text("--x", "KEY", "The key of json_metadata to put on the x axis. [default: p]");
    private readonly Flag<string> title = Flag.Text("--title", "TEXT", "The title. [default: what all curves have in common]");
    private readonly Flag<(string Key, string Value)> filter = new Flag<(string, string)>(
        "--filter",
        "KEY=VALUE",
        "Keep the tasks with this decoder or metadata. A key given twice allows either value.",
        ParseFilter).AsList();

    private readonly Flag<Per> per = Flag.Choice<Per>(
        "--per", "The rate for each shot, logical qubit or cycle; qubit,cycle for both.").AsList().WithDefault("shot");

    private readonly Flag<string> cycles = Flag.Text(
        "--cycles", "KEY|T", "For --per cycle, the key that holds them, or their number where no usual key does.");

    private readonly Flag<string> logicalQubits = Flag.Text("--logical-qubits", "KEY|K", "The same for --per qubit.");
    private readonly Flag<int> observable = Flag.Integer(
        "--observable", "I", "Count only the mistakes in this observable, numbered from 0.", 0, int.MaxValue);

    public PlotCommand() : base("plot", "Draw the failure rates of stats files against p, as SVG.")
    {
        Add(inputs);
        AddFlags(output, x, filter, per, cycles, logicalQubits, observable, title);
    }

    private enum Per
    {
        Shot,
        Qubit,
        Cycle,
    }

    public override IReadOnlyList<string> Examples =>
    [
        "plot stats.csv --out rates.svg",
        "plot stats.csv --filter decoder=steepest,noise=x --out steepest.svg",
        "plot ours.csv theirs.csv --per qubit,cycle --out both.svg",
    ];

    public override void Run(ParseResult args, Terminal terminal)
    {
        var options = ReadOptions(args);
        string? target = output.OrNull(args);
        if (Path.GetExtension(target)?.ToLowerInvariant() is ".png" or ".pdf" or ".jpg" or ".jpeg" or ".eps" or ".csv")
            throw new InputException($"--out is {target}, but the figure is SVG; give a name that ends in .svg");

        string[] paths = args.GetRequiredValue(inputs);
        var all = Read(paths, target, terminal);
        string name = string.Join(", ", paths.Select(InputName));
        if (all.Count == 0)
            throw new InputException($"{name}: there are no rows; simulate --out FILE writes them");
        try
        {
            var figure = StatsFigure.Of(Filtered(all, args), options, terminal.Note);
            OutputFile.WriteText(target, terminal, FigureSvg.Render(figure));
        }
        catch (FormatException e)
        {
            throw new InputException($"{name}: {e.Message}", e);
        }
    }

    private static (string, string) ParseFilter(string text) =>
        text.Split('=', 2) is [{ Length: > 0 } key, var value]
            ? (key, value)
            : throw new FormatException("KEY=VALUE, such as decoder=soft");

    private static string InputName(string path) => path == StandardInput ? "standard input" : path;

    private static IReadOnlyList<SavedTask> Read(string[] paths, string? target, Terminal terminal)
    {
        var tasks = new SavedTasks();
        HashSet<string> read = [];
        foreach (string path in paths)
        {
            using var file = path == StandardInput ? null : terminal.Interruptibly(() => InputFile.Open(path));
            string source = file is null ? path : OutputFile.Target(path);
            if (file is not null && target is not null && OutputFile.Target(target) == source)
                throw new InputException($"{target}: the figure would replace its own data; give another --out");

            // A file that is named twice, say by a pattern and by its name, holds no more shots for that.
            if (read.Add(source) && StatsReader.ReadInto(tasks, file ?? terminal.In, InputName(path), terminal.Cancel).IsTorn)
                terminal.Note($"{InputName(path)}: left out the last line, which is cut short.");
        }
        return tasks.All;
    }

    private static bool Matches(string? own, string wanted) =>
        own == wanted
        || (own is "true" or "false" && own.Equals(wanted, StringComparison.OrdinalIgnoreCase))
        || (TaskKeys.Number(own) is { } number && number == (TaskKeys.Number(wanted) ?? Flag.ParseProbability(wanted)));

    private List<SavedTask> Filtered(IReadOnlyList<SavedTask> all, ParseResult args)
    {
        const int MostShown = 10;
        var tasks = all.Select(task => (Task: task, Keys: TaskKeys.Of(task.Stats))).ToList();
        foreach (var wanted in filter.Values(args).GroupBy(each => each.Key, each => each.Value))
        {
            var kept = tasks.FindAll(each => wanted.Any(value => Matches(each.Keys.GetValueOrDefault(wanted.Key), value)));
            if (kept.Count == 0)
            {
                string[] values = [.. tasks.Select(each => each.Keys.GetValueOrDefault(wanted.Key)).OfType<string>()];
                var choices = values.Length > 0 ? values : tasks.SelectMany(each => each.Keys.Keys);
                string what = values.Length > 0 ? $"values of {Spelling.Shorten(wanted.Key)}" : "keys";
                throw new FormatException($"no task passes --filter; among the {what} are "
                    + string.Join(", ", choices.Distinct().Take(MostShown).Select(Spelling.Shorten)));
            }
            tasks = kept;
        }
        return tasks.ConvertAll(each => each.Task);
    }

    private PlotOptions ReadOptions(ParseResult args)
    {
        var unit = new RateUnit(per.Values(args).Contains(Per.Qubit), per.Values(args).Contains(Per.Cycle));
        if (cycles.IsGiven(args) && !unit.PerCycle)
            throw new InputException("--cycles only serves --per cycle; add that, or choose tasks with --filter cycles=T");
        if (logicalQubits.IsGiven(args) && !unit.PerLogicalQubit)
            throw new InputException("--logical-qubits only serves --per qubit; add that, or choose tasks with --filter k=K");
        if (observable.IsGiven(args) && unit.PerLogicalQubit)
            throw new InputException("--observable already gives the rate of one logical qubit; leave out --per qubit");
        return new()
        {
            XKey = x.OrNull(args),
            Title = title.OrNull(args),
            Unit = unit,
            Cycles = cycles.OrNull(args),
            LogicalQubits = logicalQubits.OrNull(args),
            Observable = observable.OrNull(args),
        };
    }
}
