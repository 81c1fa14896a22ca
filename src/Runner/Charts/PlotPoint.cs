using System.Text.RegularExpressions;

namespace ActorDecoder.Runner;

/// <summary>A task as a point of a plot.</summary>
/// <param name="Task">The task.</param>
/// <param name="Rate">Its place on the x axis, and its failures.</param>
/// <param name="Keys">What says which curve it belongs to: its decoder and metadata, without the seed and the x axis.</param>
internal sealed partial record PlotPoint(SavedTask Task, Rate Rate, OrderedDictionary<string, string> Keys)
{
    private const string MaskPrefix = "obs_mistake_mask=";

    // The axes hold a margin around their values, which must itself stay a finite number.
    private const double LeastX = 1e-100, MostX = 1e100;
    private const double MostParts = 1e12;

    public string? Seed => SavedTask.Seed(Task.Stats);

    /// <summary>The point of a task, or null if a log axis has no place for it or it has no shot.</summary>
    /// <exception cref="FormatException">The task lacks something that the options need.</exception>
    public static PlotPoint? Of(SavedTask task, string xKey, PlotOptions options)
    {
        var stats = task.Stats;
        var keys = TaskKeys.Of(stats);
        if (TaskKeys.Number(keys.GetValueOrDefault(xKey)) is not (>= LeastX and <= MostX and double x))
            return null;
        if (stats.Shots == stats.Discards)
            return null;

        long errors = options.Observable is { } observable ? Mistakes(stats, observable) : stats.Errors;
        double parts = 1;
        if (options.Unit.PerCycle)
            parts *= Size(stats, options.Cycles, TaskKeys.NamesOfCycles, "cycles", "--cycles");
        if (options.Unit.PerLogicalQubit)
            parts *= Size(stats, options.LogicalQubits, TaskKeys.NamesOfLogicalQubits, "logical qubits", "--logical-qubits");

        // Runs of one seed that were summed count as their mean, which has no more shots than the longest of them.
        long Mean(long sum) => (sum / task.SummedRuns) + (sum % task.SummedRuns == 0 ? 0 : 1);
        var rate = new Rate(x, Mean(stats.Shots - stats.Discards), Mean(errors)) { Parts = parts };
        return new(task, rate, CurveKeys(keys, xKey, x));
    }

    private static OrderedDictionary<string, string> CurveKeys(OrderedDictionary<string, string> keys, string xKey, double x)
    {
        // Under --noise weight, p and weight are two names for one level.
        if (keys.GetValueOrDefault("noise") == "weight" && xKey is "p" or "weight")
            keys.Remove(xKey == "p" ? "weight" : "p");
        keys.Remove(xKey);
        keys.Remove(TaskKeys.Seed);

        // A file's name such as d=5,p=0.01.dem repeats the x axis, and would make a curve of every point.
        string WithoutX(Match pair) =>
            pair.Groups["key"].Value == xKey && TaskKeys.Number(pair.Groups["value"].Value) == x ? $"{xKey}=*" : pair.Value;
        return new(keys.Select(entry => KeyValuePair.Create(entry.Key, KeyAndNumber().Replace(entry.Value, WithoutX))));
    }

    /// <summary>The shots in which one observable was predicted wrongly, from sinter's counts of each set of mistakes.</summary>
    private static long Mistakes(TaskStats stats, int observable)
    {
        var masks = stats.Counts.Where(count => count.Key.StartsWith(MaskPrefix, StringComparison.Ordinal))
            .Select(count => (Mask: count.Key[MaskPrefix.Length..], Shots: count.Value)).ToList();
        if (masks.Any(count => count.Shots < 0) || masks.Sum(count => (double)count.Shots) != stats.Errors)
        {
            throw new FormatException($"{Name(stats)} does not count all of its failures by observable; "
                + "sample it into a new file with --count-observable-error-combos");
        }
        if (masks.Find(count => count.Mask.Length <= observable).Mask is { } shorter)
            throw new FormatException($"--observable is {observable}, but {Name(stats)} has only {shorter.Length}, from 0");
        return masks.Where(count => count.Mask[observable] == 'E').Sum(count => count.Shots);
    }

    /// <summary>
    /// The cycles or logical qubits of a task. The flag's value is <paramref name="given"/>: a key or a number.
    /// </summary>
    private static double Size(TaskStats stats, string? given, string[] usualKeys, string what, string flag)
    {
        double? fallback = TaskKeys.Number(given);
        string[] names = given is not null && fallback is null ? [given] : usualKeys;
        double? size = TaskKeys.Size(stats, names) ?? fallback;
        if (size is null)
        {
            throw new FormatException(
                $"{Name(stats)} does not give its {what} under {Spelling.Shorten(string.Join(", ", names))}; "
                + $"give {flag} with their number, or with the key that holds it");
        }
        if (size is < 1 or > MostParts)
            throw new FormatException($"{Name(stats)} has {size} {what}, and so no rate for each; leave it out with --filter");
        return size.Value;
    }

    private static string Name(TaskStats stats) => $"the task {stats.ShortId()}";

    [GeneratedRegex(@"(?<![A-Za-z0-9])(?<key>[A-Za-z][A-Za-z0-9_]{0,40})=(?<value>[0-9]*\.?[0-9]+(?:[eE][-+]?[0-9]+)?)")]
    private static partial Regex KeyAndNumber();
}
