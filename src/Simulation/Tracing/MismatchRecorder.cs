namespace ActorDecoder.Simulation;

/// <summary>
/// Runs one shot of a decoder that flips in lockstep, and lists its <see cref="MismatchEvent"/> lines. No vertex reports a view,
/// so the recorder keeps Z itself, and reads each flip off the messages that the vertex really sent.
/// </summary>
internal sealed class MismatchRecorder
{
    private static readonly VertexClass[] Classes = VertexClasses.All.ToArray();

    private readonly QuantumCode code;
    private readonly SquareComplex complex;
    private readonly ErrorType errors;
    private readonly DecoderOptions options;
    private readonly ViewLines<UInt128> rows, columns;
    private readonly LeastSplit<UInt128>[] splits;
    private readonly List<TraceEvent> events = [];

    // The current step's messages, each placed in its sender's view.
    private readonly SortedDictionary<(int Vertex, int Edge), UInt128> sent = [];

    // Two sets of squares: Z, and those that an event has placed.
    private readonly ulong[] mismatch, described;
    private int steps, mismatchWeight;

    public MismatchRecorder(QuantumCode code, ErrorType errors, DecoderOptions options)
    {
        this.code = code;
        this.errors = errors;
        this.options = options;
        complex = code.Layout.Complex;
        rows = ViewLines<UInt128>.Rows(complex.DegreeA, complex.DegreeB);
        columns = ViewLines<UInt128>.Columns(complex.DegreeA, complex.DegreeB);
        splits = [.. Classes.Select(c => new LeastSplit<UInt128>(code.Layout.Local.View(errors, c)))];
        mismatch = new ulong[Bits.WordsFor(complex.Squares)];
        described = new ulong[Bits.WordsFor(complex.Squares)];
    }

    /// <summary>The events of an error, a <see cref="Bits"/> vector in the layout's order. Call it once.</summary>
    public List<TraceEvent> Record(ulong[] error, Confirmation? confirmation = null, CancellationToken cancel = default)
    {
        events.Add(new MismatchEvent.Shot(
            code.Name,
            code.Qubits,
            complex.DegreeA,
            complex.DegreeB,
            options.Decoder,
            options.Entry.FlipGainShare(options)!.Value,
            options.PhaseOrder,
            errors,
            code.ToUserQubits(error)));
        Describe(Bits.SupportArray(error));

        var job = DecodeJob.Create(code, options, [errors], capacity: 1, keepMismatch: true);
        code.Layout.SyndromeMap(errors).Add(error, job.Batches[0].Syndromes[0]);
        using var engine = new LockstepEngine(code) { OnMessage = Overhear };
        engine.Run(job with { Observer = AfterStep }, cancel);
        AddResult(job, error);
        confirmation?.Check(job, cancel);
        return events;
    }

    private static string Name(int vertex) => $"{VertexId.Class(vertex)}:{VertexId.Point(vertex)}";

    private void AddResult(DecodeJob job, ulong[] error)
    {
        var batch = job.Batches[0];
        var outcome = batch.Outcomes[0];
        if (outcome.Status == DecodeStatus.Stalled)
            ExplainStall();
        Describe(Bits.SupportArray(batch.Corrections[0]));
        events.Add(new MismatchEvent.Result(
            outcome.Status,
            new Judge(code.Layout, errors).Of(outcome.Status, error, batch.Corrections[0]),
            outcome.Rounds,
            outcome.Flips,
            [.. batch.Mismatch![0]],
            outcome.AMessages,
            outcome.BMessages,
            outcome.Relayed,
            outcome.Bits,
            outcome.Hops,
            job.Overhead.ControlMessages,
            code.ToUserQubits(batch.Corrections[0])));
    }

    private void Overhear(Step step, int vertex, int edge, ArraySegment<uint> payload)
    {
        uint line = 0;
        foreach (uint word in payload)
            line |= LineMail<UInt128>.Unpack(word).Line;
        sent[(vertex, edge)] = edge < complex.DegreeA ? rows.Place(line, edge) : columns.Place(line, edge - complex.DegreeA);
        if (events.Count + sent.Count > Limits.TraceEvents)
            throw TraceEvent.TooMany();
    }

    // The step's own events are made first: they place their squares, which must come before it, and they change |Z|.
    private void AfterStep(StepPlan plan)
    {
        var step = plan.Step;
        List<TraceEvent> own = step.Kind == StepKind.Load ? Estimates(plan) : [];
        var flipped = plan.Report.Tallies.Where(parcel => parcel.Words.As<Tally<ushort>>()[0].Flips > 0);
        foreach (var (vertex, _) in flipped.OrderBy(parcel => parcel.Vertex))
            own.Add(Flip(step, vertex));
        foreach (var ((vertex, edge), line) in sent)
            own.Add(Message(step, vertex, edge, line));
        sent.Clear();

        bool isOfOneClass = step.Kind is StepKind.Phase or StepKind.Output
            || (step.Kind == StepKind.Relay && !options.Entry.FlipsOncePerRound);
        string? acting = isOfOneClass ? step.Class.ToString() : null;
        events.Add(new MismatchEvent.Step(++steps, step.Kind, step.Round, acting, plan.Report.Woken, mismatchWeight));
        events.AddRange(own);
    }

    // A lifted product's plan already belongs to the reduced job, whose syndromes are the Tanner code's.
    private List<TraceEvent> Estimates(StepPlan load)
    {
        List<TraceEvent> estimates = [];
        var tanner = new CodeLayout(complex, code.Layout.Local.AsTanner());
        foreach (var (vertex, words) in LocalSyndromes.Deal<uint>(tanner, load.Job))
        {
            var estimate = CosetTable<UInt128>.Of(ViewOf(vertex)).Lightest(words.As<ShotWord<uint>>()[0].Word);
            AddToMismatch(vertex, estimate);
            estimates.Add(new MismatchEvent.Estimate(Name(vertex), Qubits(vertex, estimate)));
        }
        return estimates;
    }

    // In a phase a vertex sends z + x, and when granted a flip it sends x itself.
    private MismatchEvent.Flip Flip(Step step, int vertex)
    {
        UInt128 said = 0;
        for (int edge = 0; edge < complex.DegreeA + complex.DegreeB; edge++)
            said |= sent.GetValueOrDefault((vertex, edge));
        var z = MismatchAt(vertex);
        var x = step.Kind == StepKind.Phase ? z ^ said : said;
        var c = splits[(int)VertexId.Class(vertex)].Columns(x);
        AddToMismatch(vertex, x);
        return new(Name(vertex), Qubits(vertex, z), Qubits(vertex, x), Qubits(vertex, c), Qubits(vertex, x ^ c));
    }

    private MismatchEvent.Message Message(Step step, int vertex, int edge, UInt128 line)
    {
        var (kind, label) = edge < complex.DegreeA ? ("a", edge) : ("b", edge - complex.DegreeA);
        return new(Name(vertex), Name(complex.Neighbour(vertex, edge)), kind, label, Qubits(vertex, line), step.IsRelay);
    }

    private void ExplainStall()
    {
        var seeingZ =
            from qubit in Bits.SupportArray(mismatch)
            from c in Classes
            select VertexId.Of(c, Corner(qubit, c));
        foreach (int vertex in seeingZ.Distinct().Order())
        {
            var z = MismatchAt(vertex);
            var x = NearMiss.Find(ViewOf(vertex), z);
            int gain = Word.Weight(z) - Word.Weight(z ^ x);
            events.Add(new MismatchEvent.Stuck(Name(vertex), Qubits(vertex, z), Qubits(vertex, x), gain));
        }
    }

    private ViewCode ViewOf(int vertex) => code.Layout.Local.View(errors, VertexId.Class(vertex));

    private UInt128 MismatchAt(int vertex) => complex.ReadView<UInt128>(VertexId.Class(vertex), VertexId.Point(vertex), mismatch);

    private void AddToMismatch(int vertex, UInt128 view)
    {
        var z = MismatchAt(vertex);
        mismatchWeight += Word.Weight(z ^ view) - Word.Weight(z);
        complex.AddView(VertexId.Class(vertex), VertexId.Point(vertex), view, mismatch);
    }

    /// <summary>The user's qubits of some squares of a view, which are placed by an event if they are new.</summary>
    private int[] Qubits(int vertex, UInt128 view)
    {
        List<int> qubits = [];
        foreach (int square in Word.Support(view))
            qubits.Add(complex.Qubit(VertexId.Class(vertex), VertexId.Point(vertex), square));
        Describe(qubits);
        return [.. qubits.Select(UserQubit).Order()];
    }

    private void Describe(IEnumerable<int> qubits)
    {
        foreach (int qubit in qubits.Where(qubit => qubit < complex.Squares && !Bits.Get(described, qubit)))
        {
            Bits.Flip(described, qubit);
            var (row, column) = Math.DivRem(complex.Locate(qubit).Square, complex.DegreeB);
            events.Add(new MismatchEvent.Square(UserQubit(qubit), row, column, [.. Classes.Select(c => Corner(qubit, c))]));
        }
    }

    private int Corner(int qubit, VertexClass c)
    {
        var (g, square) = complex.Locate(qubit);
        return complex.Corner(VertexClass.V00, g, square, c);
    }

    private int UserQubit(int qubit) => code.Order?.UserQubit[qubit] ?? qubit;
}
