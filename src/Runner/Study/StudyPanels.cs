namespace ActorDecoder.Runner;

/// <summary>
/// The panels of a study, for one selection of shots. A noise level has the same colour and marker in all of them.
/// </summary>
internal sealed class StudyPanels(IReadOnlyList<StudyTask> tasks, Selection selection)
{
    /// <summary>The paper's ¼(¼ − 3ε/2) as ε → 0: the most that its lemma on one round ever promises.</summary>
    public const double ProvedContraction = 1.0 / 16;

    private static readonly Scale Size = new("qubits n", Log: true);
    private static readonly (string Name, Measure Messages, Measure? Bits)[] Kinds =
    [
        ("on A-edges", Measure.AMessages, Measure.ABits),
        ("on B-edges", Measure.BMessages, Measure.BBits),
        ("relayed (part of those on edges)", Measure.RelayedMessages, Measure.RelayedBits),
        ("control", Measure.ControlMessages, null),
        ("on edges", Measure.Messages, Measure.Bits),
    ];

    private readonly Ending ending = selection.Ending;
    private readonly List<double> levels = [.. tasks.Select(task => task.Level).Distinct().Order()];
    private readonly List<StudyTask> seen = [.. selection.Of(tasks).OrderBy(task => task.Code.Qubits).ThenBy(task => task.Level)];

    /// <summary>Each decoder's tasks in the first phase order. Only <see cref="PhaseOrders"/> shows the other.</summary>
    private IEnumerable<IGrouping<string, StudyTask>> Decoders =>
        from name in tasks.Select(task => task.Decoder).Distinct()
        from ofName in seen.Where(task => task.Decoder == name && task.IsMain).GroupBy(_ => name)
        select ofName;

    /// <summary>The mean with its fit, beside the 99th percentile.</summary>
    public IEnumerable<Panel> Growth(Measure measure, string axis) =>
        from decoder in Decoders
        let scale = new Scale(axis, Log: decoder.First().IsPowerLaw(measure))
        from panel in new Panel[]
        {
            new($"{decoder.Key}: mean and fit", Size, scale, [.. Means(decoder, measure), .. Fits(decoder, measure)]),
            new($"{decoder.Key}: 99th percentile", Size, scale, [.. ByLevel(decoder, task => Percentile(task, measure))]),
        }
        select panel;

    public IEnumerable<Panel> MessagesPerError() =>
        from decoder in Decoders
        select new Panel(decoder.Key, Size, new("edge messages per flipped qubit"),
            [.. ByLevel(decoder, task =>
                task[ending][Measure.Messages].MeanAt(task.Code.Qubits, task[ending][Measure.Weight].Mean))]);

    /// <summary>Each kind of message against n, at the highest level that the most codes have shots for.</summary>
    public IEnumerable<Panel> KindsBySize() =>
        from decoder in Decoders
        let level = decoder.GroupBy(task => task.Level).MaxBy(level => (level.Count(), level.Key))!
        from panel in ByKind($"{decoder.Key}, {level.First().LevelName}", Size,
            measure => [.. level.Select(task => task[ending][measure].MeanAt(task.Code.Qubits))])
        select panel;

    /// <summary>Each kind of message against the error's weight, with all levels of one code pooled.</summary>
    public IEnumerable<Panel> KindsByWeight() =>
        from decoder in Decoders
        let code = BestCode(decoder)
        let bins = ShotGroup.ByWeight(code.Select(task => task[ending])).ToList()
        from panel in ByKind(Title(code), new("error weight", Log: true),
            measure => [.. bins.Select(bin => new Mark(bin.Means[(int)Measure.Weight], bin.Means[(int)measure]))])
        select panel;

    public IEnumerable<Panel> Decay()
    {
        var round = new Scale("round", Whole: true);
        foreach (var code in Decoders.Select(BestCode))
        {
            int last = code.Max(task => task[ending].Rounds().LastOrDefault().Round);
            Curve Proved(params Mark[] marks) => new("paper's bound, 1/16 a round", 0, marks, Stroke.Guide);
            yield return new(Title(code), round, new("mean of |Z| / first |Z|", Log: true),
            [
                .. PerLevel(code, shots => shots.Rounds().Select(r => new Mark(r.Round, r.Left))),
                Proved(new(0, 1), new(last, Math.Pow(1 - ProvedContraction, last))),
            ]);
            yield return new(Title(code), round, new("mean share of |Z| removed"),
            [
                .. PerLevel(code, shots => shots.Rounds().Select(r => new Mark(r.Round, r.Removed))),
                Proved(new(0, ProvedContraction), new(last, ProvedContraction)),
            ]);
        }
    }

    public IEnumerable<Panel> Load() =>
        from decoder in Decoders
        let code = BestCode(decoder)
        from panel in new Panel[]
        {
            new(Title(code), new("phase, counted over all rounds", Whole: true), new("mean active vertices", Log: true),
                [.. PerLevel(code, shots => shots.Phases.Select(phase => new Mark(phase.Phase, phase.Mean)))]),
            new($"{decoder.Key}: the busiest vertex", Size, new("edge messages that it sends"),
                [.. Means(decoder, Measure.BusiestVertex)]),
        }
        select panel;

    /// <summary>
    /// The sequential decoder beside the paper's parallel one, or else beside steepest, at the levels selected for that one.
    /// </summary>
    public IEnumerable<Panel> SequentialBesideParallel()
    {
        var parallel = Decoders.Where(decoder => decoder.First().HasPhaseOrder).MinBy(decoder => decoder.First().Options.Decoder);
        var sequential = tasks.Where(task =>
            task.Options.Entry.FlipsOncePerRound && parallel?.Any(other => other.Level == task.Level) == true)
            .OrderBy(task => task.Code.Qubits).ToList();
        if (parallel is null || sequential.Count == 0)
            return [];
        return new[] { (Measure.Rounds, "mean steps or rounds"), (Measure.Hops, "mean hops") }.Select(pair =>
            new Panel($"{parallel.Key} (solid) and sequential (dashed)", Size, new(pair.Item2, Log: true),
                [.. Means(parallel, pair.Item1), .. Dashed(Means(sequential, pair.Item1), "sequential")]));
    }

    public IEnumerable<Panel> PhaseOrders() =>
        from decoder in Decoders
        let other = seen.Where(task => task.Decoder == decoder.Key && !task.IsMain).ToList()
        where other.Count > 0
        from pair in new[] { (Measure: Measure.Hops, Axis: "mean hops"), (Measure: Measure.Rounds, Axis: "mean rounds") }
        select new Panel($"{decoder.Key}: paper (solid) and cycle (dashed)", Size, new(pair.Axis),
            [.. Means(decoder, pair.Measure), .. Dashed(Means(other, pair.Measure), "cycle order")]);

    public IEnumerable<Panel> Traffic() =>
        from decoder in Decoders
        from pair in new[] { (Measure: Measure.Envelopes, Axis: "envelopes per shot"),
            (Measure: Measure.EnvelopeBytes, Axis: "bytes per shot") }
        select new Panel(decoder.Key, Size, new(pair.Axis, Log: true), [.. Means(decoder, pair.Measure)]);

    // The largest of the codes that have such shots at the most levels.
    private static List<StudyTask> BestCode(IEnumerable<StudyTask> decoder) =>
        [.. decoder.GroupBy(task => task.Code).MaxBy(code => (code.Count(), code.Key.Qubits))!];

    private static string Title(List<StudyTask> code) => $"{code[0].Decoder} on {code[0].Code.Name}";

    private static IEnumerable<Curve> Dashed(IEnumerable<Curve> curves, string label) =>
        curves.Select(curve => curve with { Label = label, Stroke = Stroke.Dashed });

    private static Panel[] ByKind(string title, Scale x, Func<Measure, Mark[]> marks)
    {
        // The sum over all edges is shown only where they are not A- and B-edges.
        var kinds = marks(Measure.AMessages).Any(mark => !double.IsNaN(mark.Y)) ? Kinds[..^1] : Kinds;
        Curve[] messages = [.. kinds.Select((kind, i) => new Curve(kind.Name, i, marks(kind.Messages)))];
        Curve[] bits = [.. kinds.Select((kind, i) => new Curve(kind.Name, i, kind.Bits is { } measure ? marks(measure) : []))];
        return [new(title, x, new("messages per shot", Log: true), messages),
            new(title, x, new("bits per shot", Log: true), bits)];
    }

    private Mark Percentile(StudyTask task, Measure measure) =>
        new(task.Code.Qubits, task[ending][measure].Count > 0 ? task[ending][measure].Percentile99 : double.NaN);

    private Curve Level(StudyTask task, IEnumerable<Mark> marks) => new(task.LevelName, levels.IndexOf(task.Level), [.. marks]);

    private IEnumerable<Curve> ByLevel(IEnumerable<StudyTask> decoder, Func<StudyTask, Mark> mark) =>
        decoder.GroupBy(task => task.Level).OrderBy(level => level.Key).Select(level => Level(level.First(), level.Select(mark)));

    private IEnumerable<Curve> PerLevel(List<StudyTask> code, Func<ShotGroup, IEnumerable<Mark>> marks) =>
        code.Select(task => Level(task, marks(task[ending])));

    private IEnumerable<Curve> Means(IEnumerable<StudyTask> decoder, Measure measure) =>
        ByLevel(decoder, task => task[ending][measure].MeanAt(task.Code.Qubits));

    private IEnumerable<Curve> Fits(IEnumerable<StudyTask> decoder, Measure measure) =>
        from level in decoder.GroupBy(task => task.Level)
        let trend = StudyTask.Fit([.. level], ending, measure)
        where trend is not null
        select new Curve("fit", levels.IndexOf(level.Key), trend.Ends(), Stroke.Fit);
}
