using System.Runtime.CompilerServices;

namespace ActorDecoder.Decoding;

/// <summary>
/// The coordinator's side of the soft decoder in messages. A round is a turn for each class of the <see cref="Ring"/>. Where
/// legs end with a class's phase, one more step has that class report their decisions or beliefs.
/// </summary>
internal sealed class SoftSchedule
{
    /// <summary>With so many attempts a step's own cost hardly counts, and with more the blocks would leave the cache.</summary>
    private const int AttemptsAtOnce = 256;

    private readonly DecodeJob job;
    private readonly SoftSetup setup;
    private readonly SoftSearch search;
    private readonly PlaceTable places;
    private readonly Misses[] missesOfPlace, missesOfAttempt;

    // A trace shows the unsatisfied vertices of the first attempt that runs.
    private readonly UnmetVertices? traced;
    private int round, blocks;

    public SoftSchedule(CodeLayout code, DecodeJob job)
    {
        this.job = job;
        setup = new SoftSetup(code, job.Options, job.Errors);
        search = new SoftSearch(setup, AttemptsAtOnce);
        int widest = setup.Plan.WidestWave, mostRunning = Math.Min(AttemptsAtOnce + widest, job.Count * widest);
        places = new PlaceTable(job, mostRunning);
        (missesOfPlace, missesOfAttempt) = (new Misses[places.Counting.Count], new Misses[mostRunning]);
        traced = job.Observer is null ? null : new UnmetVertices(setup.Phases.Length);
    }

    public IEnumerable<StepPlan> Steps()
    {
        var steps = new ComplexSteps(setup.Code, job);
        yield return steps.Load();
        if (PriorParcels.AreNeeded(setup, job))
            yield return steps.Give(StepKind.Prepare, PriorParcels.Deal(setup, job));

        search.Start(job);
        var ring = Ring.Round(job.Errors);
        while (search.BeginRound())
        {
            round++;
            if (search.Attempts[0].IsNew)
                traced?.Clear();
            places.BeginRound(search.Attempts);
            blocks = 1 + (search.Attempts.Max(attempt => attempt.Place) / Places.PerBlock);
            foreach (var plan in ring.SelectMany(Turn))
                yield return plan;
            places.EndRound(search.Attempts);
        }
    }

    private IEnumerable<StepPlan> Turn(VertexClass c)
    {
        int phase = Array.IndexOf(setup.Phases, c);
        var turn = Plan(phase < 0 ? StepKind.Relay : StepKind.Phase, c, Orders());
        if (phase >= 0 && traced is not null && search.Attempts.Find(attempt => attempt.IsRunning) is { } first)
            turn.FindUnsatisfied = report => traced.After(report, first.Place);
        yield return turn;
        if (phase < 0)
            yield break;

        EndPhase(phase, turn.Report.Sums);
        if (search.Ended.Count == 0)
            yield break;
        uint[] wanted = WantedReports();
        if (wanted.AsSpan().ContainsAnyExcept(0u))
        {
            var output = Plan(StepKind.Output, c, wanted);
            yield return output;
            foreach (var (vertex, words) in output.Report.Answers)
                ReadReports(c, VertexId.Point(vertex), words);
        }
        job.OnLegEnd?.Invoke(new LegSummary(
            IsSolved: search.Ended.Exists(attempt => attempt.Misses.Unmet == 0),
            RunsOsd: search.Ended.Exists(attempt => attempt.WantsBeliefs)));
        search.EndLegs();
    }

    private uint[] Orders()
    {
        uint[] shared = TurnOrders.Room(blocks);
        var orders = new TurnOrders(shared);
        var running = orders.Running;
        var ofPlace = orders.OfPlace;
        foreach (var attempt in search.Attempts)
        {
            if (!attempt.IsRunning)
                continue;
            running[attempt.Place / Places.PerBlock] |= 1u << (attempt.Place % Places.PerBlock);
            ofPlace[attempt.Place] = attempt.Order;
        }
        return shared;
    }

    private void EndPhase(int phase, ReadOnlySpan<Tally<int>> sums)
    {
        Array.Clear(missesOfPlace);
        foreach (ref readonly var sum in sums)
            missesOfPlace[sum.Shot] = Misses.Of(sum.Steering);
        for (int i = 0; i < search.Attempts.Count; i++)
            missesOfAttempt[i] = missesOfPlace[search.Attempts[i].Place];
        search.EndPhase(phase, missesOfAttempt);
    }

    /// <summary>The masks that <see cref="SquareReport"/> describes. It clears the beliefs that are to be filled in.</summary>
    private uint[] WantedReports()
    {
        var wanted = new uint[blocks];
        foreach (var attempt in search.Ended)
        {
            var (block, lane) = Math.DivRem(attempt.Place, Places.PerBlock);
            if (attempt.WantsDecisions)
                wanted[block] |= 1u << lane;
            if (attempt.WantsBeliefs)
            {
                wanted[block] |= 1u << (Places.PerBlock + lane);
                Array.Clear(attempt.Beliefs);
            }
        }
        return wanted;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadReports(VertexClass c, int g, ReadOnlySpan<uint> words)
    {
        Span<int> qubits = stackalloc int[setup.Code.Local.Squares];
        for (int s = 0; s < qubits.Length; s++)
            qubits[s] = setup.Code.Complex.Qubit(c, g, s);
        for (int at = 0; at < words.Length;)
        {
            var (place, square, subject) = Unsafe.BitCast<uint, SquareReport>(words[at++]);
            var attempt = places[place];
            if (subject != ReportSubject.Beliefs)
            {
                Bits.Flip(subject == ReportSubject.XError ? attempt.Decisions.X : attempt.Decisions.Z, qubits[square]);
                continue;
            }
            uint[] beliefs = attempt.Beliefs;
            foreach (int qubit in qubits)
                beliefs[qubit] = words[at++];
        }
    }

    private StepPlan Plan(StepKind kind, VertexClass c, uint[] shared) =>
        new(places.Counting, new Step(kind, places.Counting.Count, (int)c, round, shared, WakeHolders: [(int)c]))
        {
            BitsPerValue = Belief.Bits * Ring.BeliefsPerSquare(job.Errors),
        };
}
