namespace ActorDecoder.Runner;

/// <summary>
/// Runs one shot in lockstep and lists its events. No vertex reports a view, so the recorder keeps Z itself,
/// and reads each flip off the messages that the vertex really sent.
/// </summary>
internal sealed class TraceRecorder
{
    private readonly QuantumCode code;
    private readonly SquareComplex complex;
    private readonly ErrorType errors;
    private readonly DecoderOptions options;
    private readonly ViewLines<UInt128> rows, columns;
    private readonly LeastSplit<UInt128>[] splits;
    private readonly ulong[] mismatch, described;
    private readonly SortedDictionary<(int Vertex, int Edge), UInt128> sent = [];
    private readonly List<TraceEvent> events = [];
    private int steps, weight;

    private TraceRecorder(QuantumCode code, ErrorType errors, DecoderOptions options)
    {
        (this.code, complex, this.errors, this.options) = (code, code.Layout.Complex, errors, options);
        (rows, columns) = (ViewLines<UInt128>.Rows(complex.DegreeA, complex.DegreeB), ViewLines<UInt128>.Columns(complex.DegreeA, complex.DegreeB));
        splits = [.. VertexClasses.All.ToArray().Select(c => new LeastSplit<UInt128>(code.Layout.Local.View(errors, c)))];
        (mismatch, described) = (new ulong[Bits.WordsFor(complex.Squares)], new ulong[Bits.WordsFor(complex.Squares)]);
    }

    /// <summary>The events of an error, a <see cref="Bits"/> vector in the layout's order.</summary>
    public static IReadOnlyList<TraceEvent> Record(
        QuantumCode code, ErrorType errors, ulong[] error, DecoderOptions options, CancellationToken cancel = default) =>
        new TraceRecorder(code, errors, options).Run(error, cancel);

    private static string Name(int vertex) => $"{VertexId.Class(vertex)}:{VertexId.Point(vertex)}";

    private List<TraceEvent> Run(ulong[] error, CancellationToken cancel)
    {
        double share = options.Entry.FlipGainShare(options)!.Value;
        events.Add(new TraceEvent.Shot(
            code.Name, code.Qubits, complex.DegreeA, complex.DegreeB, options.Decoder, share, options.PhaseOrder, errors, code.ToUserQubits(error)));
        Describe(Bits.SupportArray(error));

        var job = DecodeJob.Create(code, options, [errors], 1, keepMismatch: true) with { Observer = AfterStep };
        var batch = job.Batches[0];
        code.Layout.SyndromeMap(errors).Add(error, batch.Syndromes[0]);
        using var engine = new LockstepEngine(code) { OnMessage = Overhear };
        engine.Run(job, cancel);

        var outcome = batch.Outcomes[0];
        if (outcome.Status == DecodeStatus.Stalled)
            ExplainStall();
        Describe(Bits.SupportArray(batch.Corrections[0]));
        events.Add(new TraceEvent.Result(
            outcome.Status, new Judge(code.Layout, errors).Of(outcome.Status, error, batch.Corrections[0]),
            outcome.Rounds, outcome.Flips, batch.Mismatch![0], outcome.AMessages, outcome.BMessages,
            outcome.Relayed, outcome.Bits, outcome.Hops, job.Overhead.ControlMessages, code.ToUserQubits(batch.Corrections[0])));
        return events;
    }

    private void Overhear(Step step, int vertex, int edge, ArraySegment<uint> payload)
    {
        uint line = payload.Aggregate(0u, (bits, word) => bits | LineMail<UInt128>.Unpack(word).Line);
        sent[(vertex, edge)] = edge < complex.DegreeA ? rows.Place(line, edge) : columns.Place(line, edge - complex.DegreeA);
        if (events.Count + sent.Count > Limits.TraceEvents)
            throw new InputException($"the trace has more than the limit of {Limits.TraceEvents:N0} events; take a lighter error or --max-rounds");
    }

    private void AfterStep(StepPlan plan)
    {
        var step = plan.Step;
        List<TraceEvent> own = step.Kind == StepKind.Load ? [.. Estimates(plan)] : [];
        var flipped = plan.Report.Tallies.Where(parcel => parcel.Words.As<Tally<ushort>>()[0].Flips > 0);
        foreach (var (vertex, _) in flipped.OrderBy(parcel => parcel.Vertex))
            own.Add(Flip(step, vertex));
        foreach (var ((vertex, edge), line) in sent)
        {
            bool onA = edge < complex.DegreeA;
            own.Add(new TraceEvent.Message(Name(vertex), Name(complex.Neighbour(vertex, edge)), onA ? "a" : "b",
                onA ? edge : edge - complex.DegreeA, Qubits(vertex, line), step.Kind is StepKind.Relay or StepKind.LiftRelay));
        }
        sent.Clear();

        bool oneClass = step.Kind is StepKind.Phase or StepKind.Output
            || (step.Kind == StepKind.Relay && !options.Entry.FlipsOncePerRound);
        events.Add(new TraceEvent.Step(++steps, step.Kind, step.Round, oneClass ? step.Class.ToString() : null, plan.Report.Woken, weight));
        events.AddRange(own);
    }

    // A lifted product's plan already belongs to the reduced job, whose syndromes are the Tanner code's.
    private IEnumerable<TraceEvent> Estimates(StepPlan load)
    {
        var tanner = new CodeLayout(complex, code.Layout.Local.AsTanner());
        foreach (var (vertex, words) in LocalSyndromes.Deal<uint>(tanner, load.Job))
        {
            var estimate = CosetTable<UInt128>.Of(ViewOf(vertex)).Lightest(words.As<ShotWord<uint>>()[0].Word);
            AddToMismatch(vertex, estimate);
            yield return new TraceEvent.Estimate(Name(vertex), Qubits(vertex, estimate));
        }
    }

    // In a phase a vertex sends z + x, and when granted a flip it sends x itself.
    private TraceEvent.Flip Flip(Step step, int vertex)
    {
        UInt128 z = MismatchAt(vertex);
        var word = Enumerable.Range(0, complex.DegreeA + complex.DegreeB)
            .Aggregate(UInt128.Zero, (all, edge) => all | sent.GetValueOrDefault((vertex, edge)));
        UInt128 x = step.Kind == StepKind.Phase ? z ^ word : word, c = splits[(int)VertexId.Class(vertex)].Columns(x);
        AddToMismatch(vertex, x);
        return new(Name(vertex), Qubits(vertex, z), Qubits(vertex, x), Qubits(vertex, c), Qubits(vertex, x ^ c));
    }

    private void ExplainStall()
    {
        var active = from qubit in Bits.SupportArray(mismatch)
                     from c in VertexClasses.All.ToArray()
                     select VertexId.Of(c, Corner(qubit, c));
        foreach (int vertex in active.Distinct().Order())
        {
            UInt128 z = MismatchAt(vertex), x = NearMiss.Find(ViewOf(vertex), z);
            events.Add(new TraceEvent.Stuck(Name(vertex), Qubits(vertex, z), Qubits(vertex, x), Word.Weight(z) - Word.Weight(z ^ x)));
        }
    }

    private ViewCode ViewOf(int vertex) => code.Layout.Local.View(errors, VertexId.Class(vertex));

    private UInt128 MismatchAt(int vertex) => complex.ReadView<UInt128>(VertexId.Class(vertex), VertexId.Point(vertex), mismatch);

    private void AddToMismatch(int vertex, UInt128 word)
    {
        UInt128 z = MismatchAt(vertex);
        weight += Word.Weight(z ^ word) - Word.Weight(z);
        complex.AddView(VertexId.Class(vertex), VertexId.Point(vertex), word, mismatch);
    }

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
            events.Add(new TraceEvent.Square(UserQubit(qubit), row, column, [.. VertexClasses.All.ToArray().Select(c => Corner(qubit, c))]));
        }
    }

    private int Corner(int qubit, VertexClass c)
    {
        var (g, square) = complex.Locate(qubit);
        return complex.Corner(VertexClass.V00, g, square, c);
    }

    private int UserQubit(int qubit) => code.Order?.UserQubit[qubit] ?? qubit;
}
