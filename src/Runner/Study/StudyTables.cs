namespace ActorDecoder.Runner;

/// <summary>A study's tidy tables: the numbers behind its figures, with a row for each observation.</summary>
internal static class StudyTables
{
    private static readonly Measure[] Fitted = [Measure.Rounds, Measure.Hops, Measure.Messages, Measure.Bits];

    public static IReadOnlyList<(string Name, Func<IReadOnlyList<StudyTask>, string> Text)> All { get; } =
    [
        ("summary.csv", tasks => Table(tasks, ["measure", "shots", "mean", "standard_error", "percentile_99", "max"], shots =>
            from measure in ShotRow.Measures
            let values = shots[measure]
            where values.Count > 0
            select new object[]
            {
                ShotRow.Column(measure), values.Count, values.Mean, values.StandardError, values.Percentile99, values.Max,
            })),
        ("rounds.csv", tasks => Table(tasks, ["round", "shots", "mean_left", "mean_removed", "least_removed"], shots =>
            shots.Rounds()
                .Select(round => new object[] { round.Round, round.Running, round.Left, round.Removed, round.LeastRemoved }))),
        ("phases.csv", tasks => Table(tasks, ["phase", "shots", "mean_active", "max_active"], shots =>
            shots.Phases.Select(phase => new object[] { phase.Phase, phase.Running, phase.Mean, phase.Most }))),
        ("weights.csv", tasks => Table(tasks, ["shots", .. ShotRow.Measures.Select(ShotRow.Column)], shots =>
            ShotGroup.ByWeight([shots]).Select(bin => (object[])[bin.Shots, .. bin.Means]))),
        ("fits.csv", FitTable),
        ("cycle-fits.csv", CycleFitTable),
        ("failures.csv", tasks => StatsColumns.Header + "\n" + string.Concat(tasks.Select(StatsRow))),
    ];

    /// <summary>Every trend over n that has enough data, with one of its tasks.</summary>
    public static IEnumerable<(StudyTask Task, Ending Ending, Measure Measure, Trend Trend)> Fits(
        IReadOnlyList<StudyTask> tasks) =>
        from family in StudyTask.Longest(tasks).GroupBy(task => (task.Decoder, task.Options.PhaseOrder, task.Level))
        from ending in Enum.GetValues<Ending>()
        from measure in Fitted
        let trend = StudyTask.Fit([.. family], ending, measure)
        where trend is not null
        select (family.First(), ending, measure, trend);

    private static string FitTable(IReadOnlyList<StudyTask> tasks) =>
        Csv.Line("decoder", "phase_order", "level", "ending", "measure", "model", "intercept", "slope", "slope_error",
            "r_squared", "codes")
        + string.Concat(Fits(tasks).Select(fit => Csv.Line(
            fit.Task.Decoder, fit.Task.Options.PhaseOrder.Word(), fit.Task.Level,
            fit.Ending.Word(), ShotRow.Column(fit.Measure), fit.Trend.IsPower ? "power" : "log",
            fit.Trend.Intercept, fit.Trend.Slope, fit.Trend.SlopeError, fit.Trend.RSquared, fit.Trend.Points)));

    private static string CycleFitTable(IReadOnlyList<StudyTask> tasks) =>
        Csv.Line("code", "decoder", "level", "measure", "intercept", "slope", "slope_error", "r_squared", "lengths")
        + string.Concat(
            from family in CyclePanels.Families(tasks)
            from shown in CyclePanels.Measures
            let trend = CyclePanels.Fit(family, shown.Measure)
            where trend is not null
            select Csv.Line(
                family[0].Code.Name, family[0].Decoder, family[0].Level, ShotRow.Column(shown.Measure),
                trend.Intercept, trend.Slope, trend.SlopeError, trend.RSquared, trend.Points));

    private static string Table(IReadOnlyList<StudyTask> tasks, string[] columns, Func<ShotGroup, IEnumerable<object[]>> rows) =>
        Csv.Line([.. StudyTask.KeyColumns, "ending", .. columns, .. StudyTask.HistoryColumns]) + string.Concat(
            from task in tasks
            from ending in Enum.GetValues<Ending>()
            from row in rows(task[ending])
            select Csv.Line([.. task.Key, ending.Word(), .. row, .. task.HistoryKey]));

    // A task's one row holds its shots from 0 on.
    private static string StatsRow(StudyTask task)
    {
        var row = task.Stats();
        row.Counts[SavedTask.FirstShotsKey] = Math.Min(1, row.Shots);
        return StatsColumns.Format(row);
    }
}
