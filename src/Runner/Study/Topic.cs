namespace ActorDecoder.Runner;

/// <summary>One section of the report.</summary>
/// <param name="Name">The name of its figure's file.</param>
/// <param name="Title">Its heading.</param>
/// <param name="Reading">How to read its figure.</param>
/// <param name="Needs">What a study needs for there to be one.</param>
/// <param name="Panels">Its panels for the shots of one selection; null where it has <see cref="OnlyPanels"/>.</param>
internal sealed record Topic(
    string Name, string Title, string Reading, string Needs, Func<StudyPanels, IEnumerable<Panel>>? Panels)
{
    private const string Messages = "shots that send messages, on the actor engine";

    /// <summary>Its panels from all tasks, if it has one figure only.</summary>
    private Func<IReadOnlyList<StudyTask>, IEnumerable<Panel>>? OnlyPanels { get; init; }

    public static IReadOnlyList<Topic> All { get; } =
    [
        new("rounds", "Rounds against n",
            "The n axis is logarithmic, so logarithmic rounds make a straight line. Dotted lines are least-squares fits, and "
            + "bars are 95% intervals of the mean. Below 100 shots the 99th percentile is the largest value. A round of "
            + "sequential is one flip, so its axis is logarithmic too.",
            "shots with a mismatch", panels => panels.Growth(Measure.Rounds, "rounds")),
        new("hops", "Hops against n",
            "A hop is a step in which a message crosses an edge, so hops are the latency in the message-passing model. "
            + "They include the steps before and after the rounds. Read them as the rounds above.",
            Messages, panels => panels.Growth(Measure.Hops, "hops")),
        new("messages-per-error", "Messages per flipped qubit",
            "Mean edge messages over mean error weight. A flat line means that messages are linear in the weight, and so in n "
            + "at a fixed p.",
            Messages, panels => panels.MessagesPerError()),
        new("messages-by-size", "Messages and bits against n",
            "Both axes are logarithmic, so linear growth is a factor of ten for each factor of ten. Control messages pass "
            + "between the coordinator and the vertices. A batch of shots shares them, so they depend on --batch, and the model "
            + "gives them no bits.",
            Messages, panels => panels.KindsBySize()),
        new("messages-by-weight", "Messages and bits against the error's weight",
            "One code, with the shots of all noise levels in bins of similar weight. A line that bends upwards means that "
            + "denser errors cost more for each flipped qubit.",
            Messages, panels => panels.KindsByWeight()),
        new("decay", "The mismatch's decay",
            "Left: what is left of |Z| after each round, over shots that had a mismatch; a curve stops before it reaches 0. "
            + "Right: what each round removes, among the shots that ran it. The paper proves that a round of parallel removes "
            + "at least ¼(¼ − 3ε/2) of |Z|, for ε in (0, 1/6); the line is its best case, ε → 0. The proof needs a large Δ and "
            + "an error within a radius that is below one qubit at these sizes, so the line is a comparison and no guarantee.",
            "parallel or steepest, and shots with a mismatch", panels => panels.Decay()),
        new("load", "Active vertices and the busiest vertex",
            "Left: the vertices that have something to work on in each phase, as a mean over all shots; the others sleep. "
            + "Right: the most edge messages that any one vertex sends in a shot, as a mean over the shots.",
            Messages, panels => panels.Load()),
        new("sequential", "Sequential steps beside parallel rounds",
            "Algorithm 2 makes one flip in a step, and Algorithm 3 any number in a round. Both meet the same errors. The gap "
            + "is what parallelism gains.",
            "--decoder parallel,sequential, and shots with a mismatch", panels => panels.SequentialBesideParallel()),
        new("phase-orders", "The two phase orders",
            "The paper's order, V00 V01 V10 V11, crosses the diagonal twice and takes six hops a round. The cycle order, V00 "
            + "V01 V11 V10, takes four, but may need other rounds. The table of tasks has the failures and messages of both.",
            "parallel or steepest, without --phase-order", panels => panels.PhaseOrders()),
        new("traffic", "Traffic between nodes",
            "Network messages between the nodes, and their bytes. An envelope carries many edge messages of many shots, so "
            + "both depend on --batch and --spread.",
            "a cluster: --nodes N or --cluster FILE", panels => panels.Traffic()),
        new("cycles", "Rounds, messages and bits against the cycles",
            "Means over the converged shots, summed over all decodes of a shot. Both axes are logarithmic, so a cost that is "
            + "constant for each cycle makes a line of slope 1, and one that does not depend on the cycles a flat line. Dotted "
            + "lines are least-squares fits. All other figures show only the tasks with the most cycles.",
            "several values of --cycles", null) { OnlyPanels = CyclePanels.Of },
        new("failures", "Failure rate against p",
            "Stalled, logical and undetermined shots all fail. Bars are Wilson's 95% intervals. A crossing is marked where "
            + "the largest code turns from significantly better to significantly worse than a smaller one. It is interpolated "
            + "between two levels of p, and estimates the threshold only if the codes are one family.",
            "a p above 0", null) { OnlyPanels = tasks => FailurePanels(StudyTask.Longest(tasks)) },
    ];

    public string FileName(Selection selection) => $"{Name}{selection.Suffix}.svg";

    public Figure Figure(IReadOnlyList<StudyTask> tasks, Selection selection)
    {
        if (Panels is not null)
            return new($"{Title}. {selection.Caption}", Panels(new(StudyTask.Longest(tasks), selection)));
        return new(Title, selection == Selection.All[0] ? OnlyPanels!(tasks) : []);
    }

    private static IEnumerable<Panel> FailurePanels(IReadOnlyList<StudyTask> tasks)
    {
        List<QuantumCode> codes = [.. tasks.Select(task => task.Code).Distinct().OrderBy(code => code.Qubits)];
        foreach (var decoder in tasks.Where(task => task.IsMain).GroupBy(task => task.Decoder))
        {
            var curves = decoder.GroupBy(task => task.Code).OrderBy(code => code.Key.Qubits)
                .Select(code => (Code: code.Key, Rates: code.Select(task => task.Rate).OrderBy(rate => rate.P).ToArray()))
                .ToList();
            var lines = curves.Select(curve => new Curve(
                $"{curve.Code.Name}, n = {curve.Code.Qubits:N0}", codes.IndexOf(curve.Code),
                [.. curve.Rates.Select(rate => rate.Mark())]));
            double? crossing = Threshold.Of(curves.Select(curve => (curve.Code.Qubits, (IReadOnlyList<Rate>)curve.Rates)));
            yield return new(decoder.Key, Rate.Across, Rate.Up, [.. lines])
            {
                Rule = crossing is { } p ? (p, $"crossing: {100 * p:G2}%") : null,
            };
        }
    }
}
