using System.CommandLine;

namespace ActorDecoder.Runner;

/// <summary><c>plot</c>: draws the failure rates of a sinter CSV.</summary>
internal sealed class PlotCommand : Subcommand
{
    private readonly Argument<string> input = new("STATS.csv") { Description = "A stats file of simulate, study or sinter; - for standard input." };
    private readonly Flag<string> output = Flag.Text("--out", "FILE.svg", "The figure. [default: standard output]");
    private readonly Flag<string> x = Flag.Text("--x", "KEY", "The key of json_metadata to put on the x axis. [default: p]");
    private readonly Flag<string> title = Flag.Text("--title", "TEXT", "The title. [default: what all curves have in common]");
    private readonly Flag<(string Key, string Value)> filter = new Flag<(string, string)>(
        "--filter", "KEY=VALUE", "Keep the tasks with this decoder or metadata. A key given twice allows either value.",
        text => text.Split('=', 2) is [{ Length: > 0 } key, var value] ? (key, value)
            : throw new FormatException("KEY=VALUE, such as decoder=soft")).AsList();

    public PlotCommand() : base("plot", "Draw the failure rates of a stats file against p, as SVG.")
    {
        Add(input);
        AddFlags(output, x, filter, title);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "plot stats.csv --out rates.svg",
        "plot stats.csv --filter decoder=steepest,noise=x --out steepest.svg",
    ];

    public override void Run(ParseResult args, Terminal terminal)
    {
        string path = args.GetRequiredValue(input), name = path == "-" ? "standard input" : path;
        string? target = output.OrNull(args);
        if (Path.GetExtension(target)?.ToLowerInvariant() is ".png" or ".pdf" or ".jpg" or ".jpeg" or ".eps" or ".csv")
            throw new InputException($"--out is {target}, but the figure is SVG; give a name that ends in .svg");

        var all = path == "-" ? StatsReader.Read(terminal.In, name, terminal.Cancel).Tasks : StatsReader.Read(path, terminal.Cancel);
        if (path != "-" && target is not null && OutputFile.Target(target) == OutputFile.Target(path))
            throw new InputException($"{target}: the figure would replace its own data");
        var wanted = filter.Values(args).ToLookup(each => each.Key, each => each.Value);
        List<TaskStats> tasks = [.. all.Where(task => wanted.All(values => values.Any(value => Has(task, values.Key, value))))];
        if (tasks.Count == 0)
            throw new InputException($"{name}: {(all.Count == 0 ? "the file has no rows" : "no task passes --filter")}");
        try
        {
            OutputFile.WriteText(target, terminal, FigureSvg.Render(StatsFigure.Of(tasks, x.OrNull(args), title.OrNull(args), terminal.Note)));
        }
        catch (FormatException e)
        {
            throw new InputException($"{name}: {e.Message}", e);
        }
    }

    private static bool Has(TaskStats task, string key, string value) =>
        StatsFigure.Keys(task).TryGetValue(key, out string? own)
        && (own == value || (StatsFigure.Number(own) is { } number && number == (StatsFigure.Number(value) ?? Flag.ParseProbability(value))));
}
