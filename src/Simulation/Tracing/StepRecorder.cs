namespace ActorDecoder.Simulation;

/// <summary>Listens to one run of a decoder on one shot, and lists its vertices, steps, sends and legs.</summary>
/// <param name="graph">The decoder's graph.</param>
/// <param name="stepsBefore">The steps of the shot's earlier runs.</param>
/// <param name="messagesToList">How many more messages the trace may list. Later steps keep only their counts.</param>
internal sealed class StepRecorder(VertexGraph graph, int stepsBefore, long messagesToList)
{
    private readonly List<TraceEvent> events = [];
    private readonly List<(int From, int Edge, int Words)> overheard = [];

    // The vertices that have a part so far, with their names.
    private readonly SortedDictionary<int, string> names = [];
    private readonly HashSet<int> fired = [];
    private int legs, round, roundsBeforeLeg, firstEventOfLeg;

    public int Steps { get; private set; }

    public long ListedMessages { get; private set; }

    public IEnumerable<TraceEvent> Events() =>
        names.Select(named => Describe(named.Key, named.Value)).Concat<TraceEvent>(events);

    public void Overhear(int vertex, int edge, int words) => overheard.Add((vertex, edge, words));

    public void AfterStep(StepPlan plan)
    {
        if (Steps++ == 0)
            FindFired(plan);
        var step = plan.Step;
        var sums = plan.Report.Sums;
        round = Math.Max(round, step.Round);
        int? phase = step.Kind == StepKind.Phase ? step.Phase : null;
        events.Add(new GraphEvent.Step(stepsBefore + Steps, step.Kind, step.Round, phase)
        {
            Woken = plan.Report.Woken,
            Messages = sums.Sum(sum => (long)sum.Messages.Total),
            Bits = sums.Sum(sum => (long)sum.Values) * plan.BitsPerValue,
            Flips = sums.Sum(sum => sum.Flips),
            Unsatisfied = plan.FindUnsatisfied?.Invoke(plan.Report).Distinct().Order().Select(Name).ToArray(),
        });

        if (ListedMessages + overheard.Count <= messagesToList)
            ListSends();
        else
            messagesToList = 0;
        overheard.Clear();
        if (events.Count > Limits.TraceEvents)
            throw TraceEvent.TooMany();
    }

    public void AfterLeg(LegSummary leg)
    {
        legs++;
        for (int i = firstEventOfLeg; i < events.Count; i++)
        {
            if (events[i] is GraphEvent.Step { Round: > 0 } step)
                events[i] = step with { Leg = legs };
        }
        events.Add(new GraphEvent.Leg(legs, roundsBeforeLeg + 1, round, leg.IsSolved, leg.RunsOsd, leg.Vertices));
        (firstEventOfLeg, roundsBeforeLeg) = (events.Count, round);
    }

    private string Name(int vertex)
    {
        if (!names.TryGetValue(vertex, out string? name))
            names[vertex] = name = graph.NameOf(vertex);
        return name;
    }

    private GraphEvent.Vertex Describe(int vertex, string name) =>
        new(name, graph.PhaseOf(vertex), graph.DetectorsOf(vertex), fired.Contains(vertex));

    // The vertices of a complex are given their syndromes only if those are not zero. Those of a model name their detectors.
    private void FindFired(StepPlan first)
    {
        if (first.Step.Kind == StepKind.Load)
            fired.UnionWith(first.Inputs.Select(parcel => parcel.Vertex));
        var syndromes = first.Job.Batches[0].Syndromes;
        fired.UnionWith(Enumerable.Range(0, graph.Vertices)
            .Where(vertex => graph.DetectorsOf(vertex).Any(detector => Bits.Get(syndromes[0], detector))));
        foreach (int vertex in fired)
            Name(vertex);
    }

    private void ListSends()
    {
        var sends = overheard.GroupBy(sent => (sent.From, Kind: graph.KindOf(sent.From, sent.Edge))).OrderBy(send => send.Key);
        foreach (var send in sends)
        {
            string[] to = [.. send.Select(sent => Name(graph.FarEnd(sent.From, sent.Edge).Vertex))];
            int words = send.Sum(sent => sent.Words);
            events.Add(new GraphEvent.Send(Name(send.Key.From), graph.EdgeKinds[send.Key.Kind], to, words));
        }
        ListedMessages += overheard.Count;
    }
}
