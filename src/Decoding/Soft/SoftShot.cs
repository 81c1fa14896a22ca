namespace ActorDecoder.Decoding;

/// <summary>
/// The coordinator's side of one shot, for arrays and for actors alike. Start reading the soft decoder here.
/// <para>
/// In a <i>phase</i>, each vertex of one class applies <see cref="SoftRule{T}"/>: from its local syndrome, its squares' priors
/// and what their other corners said, it forms a new <see cref="Belief"/> about each square. A <i>round</i> is one phase for
/// each class that speaks. A <i>leg</i> is a few rounds under one draw of <see cref="LegWeights"/>. It ends as soon as the
/// vertices' decisions meet the whole syndrome, which makes them a <i>solution</i>, or else when its rounds are spent, and then
/// <see cref="OsdFinish"/> may make a solution of the beliefs. Legs follow one another as <see cref="LegPlan"/> allows, until
/// enough solutions agree on the least cost. <see cref="BestCandidate"/> keeps the one that becomes the correction.
/// </para>
/// <para>
/// The caller repeats <see cref="BeginRound"/>, and <see cref="EndPhase"/> after each phase. When that says that the leg is
/// over, it gathers what <see cref="WantsDecisions"/> and <see cref="WantsBeliefs"/> ask for, and calls <see cref="EndLeg"/>.
/// </para>
/// </summary>
internal sealed class SoftShot(SoftSetup setup)
{
    private readonly MissHistory misses = new(setup.Phases.Length);
    private readonly BestCandidate best = new(setup);
    private readonly Candidate candidate = new(setup.Code.Qubits);
    private DecodeJob job = null!;
    private int rounds, roundsInLeg;

    /// <summary>The shot's number within its job.</summary>
    public int Shot { get; private set; }

    public int Leg { get; private set; }

    /// <summary>The leg in which the vertices last started with no beliefs.</summary>
    public int FreshLeg { get; private set; }

    /// <summary>The leg whose decisions are the correction, or −1 if OSD gave it or no leg was needed.</summary>
    public int KeptLeg => rounds == 0 || best.Stage == DecodeStage.Osd ? -1 : best.Leg;

    /// <summary>False from the end of a leg until the next round begins.</summary>
    public bool IsRunning { get; private set; }

    public bool IsDone { get; private set; } = true;

    /// <summary>Whether <see cref="EndLeg"/> needs the <see cref="Candidate"/>: a solution, or the nearest miss yet.</summary>
    public bool WantsDecisions => IsSolved || misses.Unmet < best.Unmet;

    /// <summary>Whether <see cref="EndLeg"/> needs the beliefs about all squares, because OSD will run.</summary>
    public bool WantsBeliefs => !IsSolved && setup.Osd is not null && (setup.Legs.OsdAfterEach || IsLastChance);

    /// <summary>Whether the vertices' latest decisions meet the syndrome.</summary>
    public bool IsSolved => misses.Unmet == 0;

    private bool IsOutOfRounds => rounds == setup.MaxRounds;

    private bool IsLastLeg => Leg + 1 == setup.Legs.Count || IsOutOfRounds;

    private bool IsLastChance => IsLastLeg && !best.IsSolution;

    public void Start(DecodeJob job, int shot)
    {
        (this.job, Shot) = (job, shot);
        (Leg, FreshLeg, rounds, roundsInLeg) = (0, 0, 0, 0);
        best.Clear();

        bool hasSyndrome = false;
        foreach (var batch in job.Batches)
            hasSyndrome |= !Bits.IsZero(batch.Syndromes[shot]);
        IsDone = !hasSyndrome && !setup.ExpectsErrors;
    }

    /// <summary>Starts a round, and tells whether the vertices must first forget their beliefs.</summary>
    public bool BeginRound()
    {
        bool isFresh = roundsInLeg == 0 && Leg == FreshLeg;
        if (isFresh)
            misses.Clear();
        IsRunning = true;
        rounds++;
        roundsInLeg++;
        return isFresh;
    }

    /// <summary>Takes the sum of a class's misses, and tells whether the leg is over.</summary>
    public bool EndPhase(int phase, Misses sum)
    {
        misses.Add(sum);
        if (!misses.CoversARound)
            return false;
        if (IsSolved)
            return true;
        bool endsRound = phase == setup.Phases.Length - 1;
        int legLength = Leg == 0 ? setup.Legs.FirstRounds : setup.Legs.LaterRounds;
        return endsRound && (roundsInLeg == legLength || IsOutOfRounds);
    }

    /// <summary>Where the caller puts the decisions of the class <see cref="SoftSetup.Decider"/>. It starts empty.</summary>
    public Span<ulong> Candidate(ErrorType errors) => candidate[errors];

    /// <summary>Weighs what the leg found, and then either finishes the shot or prepares the next leg.</summary>
    /// <param name="beliefs">The beliefs about each square, if <see cref="WantsBeliefs"/>.</param>
    public void EndLeg(ReadOnlySpan<uint> beliefs)
    {
        WeighDecisions();
        bool isConsistent = !WantsBeliefs || RunOsd(beliefs);
        candidate.Clear();
        IsRunning = false;

        bool isTrusted = IsSolved && rounds <= setup.Legs.TrustedRounds;
        if (isTrusted || best.Votes >= LegPlan.Quorum || IsLastLeg || !isConsistent)
            Finish(isConsistent);
        else
            PrepareNextLeg();
    }

    private void WeighDecisions()
    {
        var stage = Leg == 0 ? DecodeStage.Local : DecodeStage.Restart;
        if (IsSolved)
            best.WeighSolution(candidate, stage, Leg);
        else if (misses.Unmet < best.Unmet)
            best.KeepNearMiss(candidate, misses.Unmet, stage, Leg);
    }

    /// <summary>Weighs the solution that OSD makes of the beliefs. False if OSD proves that no error has the syndrome.</summary>
    private bool RunOsd(ReadOnlySpan<uint> beliefs)
    {
        if (!setup.Osd!.Solve(job, Shot, beliefs, candidate))
            return false;
        best.WeighSolution(candidate, DecodeStage.Osd, Leg);
        return true;
    }

    private void PrepareNextLeg()
    {
        Leg++;
        roundsInLeg = 0;

        // Vertices that kept the beliefs of a solution would only find it again, which would be no second opinion.
        if (IsSolved || Leg - FreshLeg == setup.Legs.PerStart)
            FreshLeg = Leg;
    }

    private void Finish(bool isConsistent)
    {
        IsDone = true;
        foreach (var batch in job.Batches)
        {
            best.Correction[batch.Errors].CopyTo(batch.Corrections[Shot]);
            batch.Outcomes[Shot].Stage = best.Stage;
            batch.Outcomes[Shot].Status = Status(isConsistent);
        }
        job.Batches[0].Outcomes[Shot].Rounds = rounds;
    }

    private DecodeStatus Status(bool isConsistent)
    {
        if (best.IsSolution)
            return DecodeStatus.Converged;
        if (!isConsistent)
            return DecodeStatus.Inconsistent;
        return IsOutOfRounds ? DecodeStatus.RoundLimit : DecodeStatus.Stalled;
    }
}
