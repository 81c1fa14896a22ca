namespace ActorDecoder.Runner;

/// <summary>Makes the figure of <c>plot</c> from the tasks of stats files.</summary>
internal static class StatsFigure
{
    private const int MostKeysShown = 10, LongestAxisTitle = 50;

    private static readonly string[] NamesOfP = ["p", "error_rate", "physical_error_rate", "noise"];

    /// <param name="tasks">At least one task.</param>
    /// <param name="options">What to draw.</param>
    /// <param name="notify">Is told of tasks that are left out, or counted in a way that the figure does not show.</param>
    /// <exception cref="FormatException">Nothing can be drawn, for the reason in the message.</exception>
    public static Figure Of(IReadOnlyList<SavedTask> tasks, PlotOptions options, Action<string> notify)
    {
        string xKey = XKey(tasks, options.XKey);
        List<PlotPoint> points = [.. tasks.Select(task => PlotPoint.Of(task, xKey, options)).OfType<PlotPoint>()];
        string why = $"a log axis needs {Spelling.Shorten(xKey)} above 0, and a rate needs a shot that was not discarded";
        if (points.Count == 0)
            throw new FormatException($"no task can be drawn: {why}; choose another --x or --filter");
        if (points.Count < tasks.Count)
            notify($"Left out {tasks.Count - points.Count} of {tasks.Count} tasks: {why}.");
        WarnOfRepeatedShots(points, notify);

        var groups = CurveGroups.Of(points, notify);
        if (groups.Count > Limits.PlotCurves)
        {
            throw new FormatException($"the tasks make {groups.Count:N0} curves, and the limit is {Limits.PlotCurves}; "
                + "choose some with --filter KEY=VALUE");
        }
        var keys = groups.ConvertAll(group => group[0].Keys);
        string[] labels = CurveLabels.Labels(keys);

        // sinter writes its tasks in any order. Decoders keep theirs, and the curves of each go by their labels.
        Curve[] curves =
        [
            .. groups.Zip(labels, (points, label) => (Points: points, Label: label))
                .GroupBy(curve => curve.Points[0].Task.Stats.Decoder)
                .SelectMany(ofDecoder => ofDecoder.OrderBy(curve => CurveLabels.SortKey(curve.Label), StringComparer.Ordinal))
                .Select((curve, style) => new Curve(groups.Count == 1 ? null : curve.Label, style, Marks(curve.Points))),
        ];

        string title = options.Title ?? (CurveLabels.Title(keys) is { Length: > 0 } shared ? shared : "Failure rates");
        var across = NamesOfP.Contains(xKey) ? Rate.Across : new Scale(AxisTitle(xKey), Log: true);
        string of = options.Observable is { } observable ? $" of observable {observable}" : "";
        return new(title, [new Panel(title, across, new Scale($"failure rate{of} per {options.Unit.Name}", Log: true), curves)]);
    }

    private static string XKey(IReadOnlyList<SavedTask> tasks, string? given)
    {
        var numeric = tasks.SelectMany(task => TaskKeys.Of(task.Stats)).Where(entry => TaskKeys.Number(entry.Value) is not null)
            .Select(entry => entry.Key).Distinct().ToList();
        string key = given ?? NamesOfP.FirstOrDefault(numeric.Contains) ?? NamesOfP[0];
        if (numeric.Contains(key))
            return key;
        string advice = numeric.Count == 0
            ? "name the circuits or models as in d=5,p=0.001.dem, and with sinter pass --metadata_func auto"
            : $"--x takes one of {string.Join(", ", numeric.Take(MostKeysShown).Select(Spelling.Shorten))}";
        throw new FormatException($"no task has a number {Spelling.Shorten(key)} in its json_metadata; {advice}");
    }

    // One warning for each seed is enough.
    private static void WarnOfRepeatedShots(List<PlotPoint> points, Action<string> notify)
    {
        foreach (var ofSeed in points.Where(point => point.Task.IsRepeated).GroupBy(point => point.Seed))
        {
            var task = ofSeed.First().Task;
            string others = ofSeed.Count() > 1 ? $" That holds for {ofSeed.Count()} tasks in all." : "";
            string counted = ofSeed.Any(point => point.Task.SummedRuns > 1) ? "The mean of the runs" : "Only the longest run";
            notify($"Warning: {task.File}: {task.Repetition}.{others} {counted} is drawn. Give each run its own --seed.");
        }
    }

    // OxyPlot reads braces in an axis title as a formula.
    private static string AxisTitle(string key) =>
        string.Concat(key.Take(LongestAxisTitle).Select(c => char.IsLetterOrDigit(c) || c is '_' or '-' or '.' ? c : ' '));

    /// <summary>A mark for each x. The points of a curve at one x have different seeds, and so are independent samples.</summary>
    private static Mark[] Marks(List<PlotPoint> curve) =>
        [.. curve.Select(point => point.Rate).GroupBy(rate => rate.P).OrderBy(level => level.Key).SelectMany(Pooled)];

    private static IEnumerable<Mark> Pooled(IEnumerable<Rate> level)
    {
        bool sumFits = level.Sum(rate => (double)rate.Shots) < long.MaxValue / 2;
        if (!sumFits || level.DistinctBy(rate => rate.Parts).Count() > 1)
            return level.Select(rate => rate.Mark());
        var pooled = level.First() with { Shots = level.Sum(rate => rate.Shots), Errors = level.Sum(rate => rate.Errors) };
        return [pooled.Mark()];
    }
}
