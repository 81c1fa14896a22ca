namespace ActorDecoder.Runner;

/// <summary>How the effort of a shot grows with the number of noisy cycles.</summary>
internal static class CyclePanels
{
    /// <summary>The measures that are shown and fitted, with their axes' titles.</summary>
    public static readonly (Measure Measure, string Axis)[] Measures =
    [
        (Measure.Rounds, "rounds per shot"),
        (Measure.Hops, "hops per shot"),
        (Measure.Messages, "edge messages per shot"),
        (Measure.Bits, "bits per shot"),
    ];

    private static readonly Scale Cycles = new("noisy cycles T", Log: true);

    /// <summary>
    /// The sets of tasks that differ only in their cycles, each by ascending cycles. A task alone makes no set.
    /// </summary>
    public static IEnumerable<List<StudyTask>> Families(IEnumerable<StudyTask> tasks) =>
        from task in tasks
        where task.IsMain
        group task by (task.Decoder, task.Code, task.Level) into family
        where family.Count() > 1
        select family.OrderBy(task => task.Cycles).ToList();

    /// <summary>The power of the cycles by which a measure of a family's converged shots grows.</summary>
    public static Trend? Fit(List<StudyTask> family, Measure measure) =>
        Trend.Of(family.Select(task => (task.Cycles, task[Ending.Converged][measure])), power: true);

    public static IEnumerable<Panel> Of(IReadOnlyList<StudyTask> tasks)
    {
        var families = Families(tasks).ToList();
        var styles = families.Select(family => (family[0].Code, family[0].Level)).Distinct().ToList();
        IEnumerable<Curve> Curves(List<StudyTask> family, Measure measure)
        {
            int style = styles.IndexOf((family[0].Code, family[0].Level));
            Mark[] means = [.. family.Select(task => task[Ending.Converged][measure].MeanAt(task.Cycles))];
            yield return new($"{family[0].Code.Name}, {family[0].LevelName}", style, means);
            if (Fit(family, measure) is { } trend)
                yield return new("fit", style, trend.Ends(), Stroke.Fit);
        }

        return
            from decoder in families.GroupBy(family => family[0].Decoder)
            from shown in Measures
            let curves = decoder.SelectMany(family => Curves(family, shown.Measure))
            select new Panel(decoder.Key, Cycles, new(shown.Axis, Log: true), [.. curves]);
    }
}
