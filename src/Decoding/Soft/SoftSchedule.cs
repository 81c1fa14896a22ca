namespace ActorDecoder.Decoding;

/// <summary>
/// The coordinator's side of the soft decoder: four steps a round, one for each class of the <see cref="Ring"/>.
/// </summary>
internal sealed class SoftSchedule(CodeLayout code, DecodeJob job)
{
    private readonly SoftSetup setup = new(code, job.Options, job.Errors);
    private readonly ComplexSteps steps = new(code, job);
    private readonly SoftShot[] shots = new SoftShot[job.Count];
    private readonly HashSet<int> reporters = [];
    private UnmetVertices? unmet;
    private int round;

    public IEnumerable<StepPlan> Steps()
    {
        for (int shot = 0; shot < shots.Length; shot++)
            (shots[shot] = new SoftShot(setup)).Start(job, shot);
        unmet = job.Observer is null ? null : new UnmetVertices(setup.Phases.Length);
        var load = steps.Load();
        var given = Preparation(load.Inputs);
        yield return load;
        yield return steps.Give(StepKind.Prepare, given);

        for (List<SoftShot> live = [.. shots.Where(shot => !shot.IsDone)]; live.Count > 0; live.RemoveAll(shot => shot.IsDone))
        {
            round++;
            foreach (var shot in live)
            {
                if (shot.BeginRound())
                    unmet?.Clear();
            }
            foreach (var plan in Ring.Round(job.Errors).SelectMany(c => Turn(c, live)))
                yield return plan;
        }

        // The correction comes from the vertices, which need it to go on in a lifted product code.
        var local = shots.Where(shot => shot.KeptLeg >= 0).ToList();
        foreach (var batch in job.Batches)
            local.ForEach(shot => batch.Corrections[shot.Shot].Clear());
        var orders = local.Select(shot => Order(shot, SoftTask.Correct) with { Leg = (ushort)shot.KeptLeg });
        var last = Plan(StepKind.Output, default, orders, wake: null);
        last.Inputs = [.. reporters.Select(vertex => new Parcel(vertex, default))];
        yield return last;
    }

    private static SoftOrder Order(SoftShot shot, SoftTask task) =>
        new((ushort)shot.Shot, task, (ushort)shot.Leg, (ushort)shot.FreshLeg);

    /// <summary>A vertex's point, which seeds its weights, and its squares' priors where they differ.</summary>
    private Parcel[] Preparation(IReadOnlyList<Parcel> loaded)
    {
        var vertices = setup.IsUniform && !setup.ExpectsErrors ? loaded.Select(parcel => parcel.Vertex)
            : Enumerable.Range(0, 4 * code.Complex.Size).Where(vertex => Ring.Speaks(VertexId.Class(vertex), job.Errors));
        return [.. vertices.Select(vertex =>
        {
            var words = new uint[1 + (setup.IsUniform ? 0 : code.Local.Squares)];
            words[0] = (uint)VertexId.Point(vertex);
            for (int s = 0; s < words.Length - 1; s++)
                words[1 + s] = setup.PriorOf(code.Complex.Qubit(VertexId.Class(vertex), VertexId.Point(vertex), s));
            return new Parcel(vertex, words);
        })];
    }

    private IEnumerable<StepPlan> Turn(VertexClass c, List<SoftShot> live)
    {
        if (!live.Exists(shot => shot.IsRunning))
            yield break;
        int phase = Array.IndexOf(setup.Phases, c);
        var orders = live.Select(shot => Order(shot, shot.IsRunning ? SoftTask.Speak : SoftTask.Wait));
        var plan = Plan(phase < 0 ? StepKind.Relay : StepKind.Phase, c, orders, [c]);
        if (phase >= 0 && unmet is not null)
            plan.FindUnsatisfied = unmet.After;
        yield return plan;
        if (phase < 0)
            yield break;

        var misses = plan.Report.Sums.ToDictionary(sum => sum.Shot, sum => Misses.Of(sum.Steering));
        var ended = live.FindAll(shot => shot.IsRunning && shot.EndPhase(phase, misses.GetValueOrDefault(shot.Shot)));
        foreach (var errors in job.Batches.Select(batch => batch.Errors))
        {
            var output = errors.OutputClass();
            var task = setup.Decider(phase, errors) == output ? SoftTask.ReportOwn : SoftTask.ReportHeard;
            if (ended.FindAll(shot => shot.WantsDecisions) is not [_, ..] asked)
                break;
            yield return plan = Plan(StepKind.Output, output, asked.Select(shot => Order(shot, task)), [output]);
            ReadDecisions(plan.Report.Answers, errors);
        }

        ILookup<int, (int Point, ArraySegment<uint> Words)>? beliefs = null;
        if (ended.FindAll(shot => shot.WantsBeliefs) is [_, ..] unsettled)
        {
            yield return plan = Plan(StepKind.Output, c, unsettled.Select(shot => Order(shot, SoftTask.ReportBeliefs)), [c]);
            beliefs = Views(plan.Report.Answers);
        }
        foreach (var shot in ended)
        {
            job.OnLegEnd?.Invoke(new(shot.IsSolved, shot.WantsBeliefs));
            shot.EndLeg(shot.WantsBeliefs ? Assemble(c, beliefs![shot.Shot]) : []);
        }
    }

    private void ReadDecisions(IReadOnlyList<Parcel> notes, ErrorType errors)
    {
        foreach (var (vertex, words) in notes)
        {
            reporters.Add(vertex);
            foreach (var (shot, view) in words.As<ShotWord<UInt128>>())
                code.Complex.AddView(errors.OutputClass(), VertexId.Point(vertex), view, shots[shot].Candidate(errors));
        }
    }

    private ILookup<int, (int Point, ArraySegment<uint> Words)> Views(IReadOnlyList<Parcel> notes)
    {
        int size = 1 + code.Local.Squares;
        return notes
            .SelectMany(note => Enumerable.Range(0, note.Words.Count / size),
                (note, i) => (note.Vertex, Entry: note.Words.Slice(i * size, size)))
            .ToLookup(view => (int)view.Entry[0], view => (VertexId.Point(view.Vertex), view.Entry[1..]));
    }

    private uint[] Assemble(VertexClass c, IEnumerable<(int Point, ArraySegment<uint> Words)> views)
    {
        var words = new uint[code.Qubits];
        foreach (var (g, view) in views)
        {
            for (int s = 0; s < view.Count; s++)
                words[code.Complex.Qubit(c, g, s)] = view[s];
        }
        return words;
    }

    private StepPlan Plan(StepKind kind, VertexClass c, IEnumerable<SoftOrder> orders, VertexClass[]? wake)
    {
        uint[] shared = new SoftHeader(setup.PriorOf(0), setup.ExpectsErrors ? 1u : 0).With(orders);
        var plan = steps.Plan(kind, c, round, shared, wake);
        plan.BitsPerValue = Belief.Bits * Ring.BeliefsPerSquare(job.Errors);
        return plan;
    }
}
