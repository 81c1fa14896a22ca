using System.Globalization;
using System.Text.Json;

namespace ActorDecoder.Runner;

/// <summary>Sorts the tasks of a sinter CSV into curves. What differs between curves labels them, and the rest is the title.</summary>
internal static class StatsFigure
{
    private const string DecoderKey = "decoder", SeedKey = "seed";

    // The axes hold a margin around their values, which must itself stay a finite number.
    private const double LeastX = 1e-100, MostX = 1e100;

    private static readonly string[] NamesOfP = ["p", "error_rate", "physical_error_rate", "noise"], Unnamed = [DecoderKey, "code"];

    /// <summary>A task's decoder and metadata as text. A number has one spelling, so that 1e-2 is 0.01.</summary>
    public static OrderedDictionary<string, string> Keys(TaskStats task)
    {
        OrderedDictionary<string, string> keys = new() { [DecoderKey] = task.Decoder };
        if (task.Metadata.ValueKind != JsonValueKind.Object)
            return keys;
        foreach (var entry in task.Metadata.EnumerateObject().OrderBy(entry => entry.Name, StringComparer.Ordinal))
        {
            keys[entry.Name == DecoderKey ? "metadata.decoder" : entry.Name] =
                entry.Value.ValueKind == JsonValueKind.Number && entry.Name != SeedKey && Number(entry.Value.GetRawText()) is { } number
                    ? $"{number}" : entry.Value.ToString();
        }
        return keys;
    }

    public static double? Number(string? text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value) ? value : null;

    /// <param name="tasks">At least one task.</param>
    /// <param name="xKey">The metadata's key for the x axis, or null for the one that holds p.</param>
    /// <param name="title">The title, or null for what all curves have in common.</param>
    /// <param name="note">Is told of tasks that are left out.</param>
    /// <exception cref="FormatException">Nothing can be drawn, for the reason in the message.</exception>
    public static Figure Of(IReadOnlyList<TaskStats> tasks, string? xKey, string? title, Action<string> note)
    {
        var keyed = tasks.Select(task => (Task: task, Keys: Keys(task))).ToList();
        var numeric = keyed.SelectMany(each => each.Keys).Where(entry => Number(entry.Value) is not null)
            .Select(entry => entry.Key).Distinct().ToList();
        xKey ??= NamesOfP.FirstOrDefault(numeric.Contains) ?? NamesOfP[0];
        if (!numeric.Contains(xKey))
        {
            throw new FormatException($"no task has a number {Spelling.Shorten(xKey)} in its json_metadata"
                + (numeric.Count == 0 ? "" : $"; --x takes one of {string.Join(", ", numeric.Take(10).Select(key => Spelling.Shorten(key)))}"));
        }

        List<Point> points =
        [
            .. from each in keyed
               let rate = new Rate(Number(each.Keys.GetValueOrDefault(xKey)) ?? 0, each.Task.Shots - each.Task.Discards, each.Task.Errors)
               where rate is { P: >= LeastX and <= MostX, Shots: > 0 }
               select new Point(rate, each.Keys.GetValueOrDefault(SeedKey), [.. each.Keys.Where(entry => !Follows(entry.Key, xKey, each.Keys))]),
        ];
        string why = $"a log axis needs {Spelling.Shorten(xKey)} above 0, and a rate needs a shot that was not discarded";
        if (points.Count == 0)
            throw new FormatException($"no task can be drawn: {why}");
        if (points.Count < tasks.Count)
            note($"Left out {tasks.Count - points.Count} of {tasks.Count} tasks: {why}.");

        var curves = points.GroupBy(point => JsonSerializer.Serialize(point.Keys)).ToList();
        if (curves.Count > Limits.PlotCurves)
            throw new FormatException(
                $"the tasks make {curves.Count:N0} curves, and the limit is {Limits.PlotCurves}; choose some with --filter KEY=VALUE");
        var common = points[0].Keys.Where(entry => curves.All(curve => curve.First().Keys.Contains(entry))).ToList();
        title ??= Label(common);
        return new(title, [new Panel(title, NamesOfP.Contains(xKey) ? Rate.Across : new(Axis(xKey), Log: true), Rate.Up,
            [.. curves.Select((curve, i) => new Curve(curves.Count == 1 ? null : Label([.. curve.First().Keys.Except(common)]), i, Marks(curve)))])]);
    }

    // Keys that tell no curve from another. Under --noise weight, p and weight are two names for one level.
    private static bool Follows(string key, string xKey, OrderedDictionary<string, string> keys) =>
        key == xKey || key == SeedKey || (keys.GetValueOrDefault("noise") == "weight" && (key, xKey) is ("p", "weight") or ("weight", "p"));

    private static string Label(List<KeyValuePair<string, string>> keys) => keys.Count == 0 ? "default" : string.Join(", ",
        keys.OrderBy(entry => !Unnamed.Contains(entry.Key))
            .Select(entry => Unnamed.Contains(entry.Key) ? entry.Value : $"{entry.Key} = {entry.Value}"));

    // OxyPlot reads braces in an axis title as a formula.
    private static string Axis(string key) => string.Concat(key.Take(50).Select(c => char.IsLetterOrDigit(c) || c is '_' or '-' or '.' ? c : ' '));

    // Runs with different seeds are independent samples of one point. Any other tasks at the same x are different things.
    private static Mark[] Marks(IEnumerable<Point> curve) =>
    [
        .. from point in curve
           group point by point.Rate.P into level
           orderby level.Key
           let pooled = level.All(point => point.Seed is not null) && level.DistinctBy(point => point.Seed).Count() == level.Count()
               && level.Sum(point => (double)point.Rate.Shots) < long.MaxValue / 2
           from rate in pooled ? [new Rate(level.Key, level.Sum(point => point.Rate.Shots), level.Sum(point => point.Rate.Errors))]
               : level.Select(point => point.Rate)
           select rate.Mark(),
    ];

    private sealed record Point(Rate Rate, string? Seed, KeyValuePair<string, string>[] Keys);
}
