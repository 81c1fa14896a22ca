namespace ActorDecoder.Decoding;

/// <summary>
/// The coordinator's side of one shot, for arrays and for actors alike. Start reading the soft decoder here.
/// <para>
/// In a <i>phase</i>, each vertex of one class applies <see cref="SoftRule{T}"/>: from its local syndrome, its squares' priors
/// and what their other corners said, it forms a new <see cref="Belief"/> about each square. A <i>round</i> is one phase for
/// each class that speaks. A <i>leg</i> is a few rounds under one draw of random factors on the priors. It ends as soon as the
/// vertices' decisions meet the whole syndrome, which makes them a <i>solution</i>, or else when its rounds are spent, and then
/// <see cref="OsdFinish"/> may make a solution of the beliefs.
/// </para>
/// <para>
/// An <see cref="Attempt"/> is a run of legs that keep each other's beliefs. A shot starts with one, and goes on in
/// <i>waves</i> of 2, 4, 8 and more attempts side by side, until enough solutions agree on the least cost or the rounds of its
/// <see cref="SearchPlan"/> are spent. <see cref="BestCandidate"/> keeps the solution that becomes the correction.
/// </para>
/// </summary>
internal sealed class SoftShot(SoftSetup setup)
{
    private readonly SearchPlan plan = setup.Plan;
    private readonly BestCandidate best = new(setup);
    private readonly List<Attempt> wave = [];
    private SquarePriors? ownPriors;
    private DecodeJob job = null!;

    // The rounds of all attempts together, the waves and attempts so far, and how many of the wave's attempts still run.
    private int rounds, waves, attempts, running;

    // Where the wave's attempts all stand: their leg, from 0, and the rounds that are left of it after this one.
    private int leg, roundsLeftInLeg;

    // Whether another round of the wave would pass the limit.
    private bool isLastRound;

    /// <summary>The shot's number in its job.</summary>
    public int Number { get; private set; }

    public SquarePriors Priors { get; private set; } = setup.Priors;

    public bool IsDone { get; private set; }

    /// <summary>Whether an attempt runs. If none does and the shot is not done, it waits for its next wave.</summary>
    public bool IsRunning => running > 0;

    private bool IsFirstLeg => waves == 1 && leg == 0;

    public void Start(DecodeJob job, int shot)
    {
        (this.job, Number) = (job, shot);
        (rounds, waves, attempts, running) = (0, 0, 0, 0);
        Priors = setup.Priors;
        if (job.ShotPriors is { } own && !own[shot].IsEmpty)
        {
            Priors = ownPriors ??= new(setup.Code.Qubits, setup.Errors);
            Priors.Set(setup.Priors, own[shot]);
        }
        best.Clear(Priors);

        bool hasSyndrome = false;
        foreach (var batch in job.Batches)
            hasSyndrome |= !Bits.IsZero(batch.Syndromes[shot]);
        IsDone = !hasSyndrome && !Priors.ExpectsErrors;
    }

    /// <summary>Starts the next wave with attempts from a pool, and returns them.</summary>
    public List<Attempt> StartWave(Stack<Attempt> pool)
    {
        // Near the limit, a few whole attempts are worth more than many that are cut short.
        long affordable = (setup.MostRounds - rounds) / ((long)plan.Legs * plan.LegRounds);
        running = (int)Math.Clamp(affordable, 1, plan.AttemptsOfWave(waves));
        wave.Clear();
        while (wave.Count < running)
        {
            wave.Add(pool.TryPop(out var attempt) ? attempt : new Attempt(setup));
            wave[^1].Start(this, attempts++);
        }
        waves++;
        leg = 0;
        roundsLeftInLeg = IsFirstLeg ? plan.FirstLegRounds : plan.LegRounds;
        return wave;
    }

    /// <summary>Gives each running attempt its order for the next round.</summary>
    public void BeginRound()
    {
        if (roundsLeftInLeg == 0)
            (leg, roundsLeftInLeg) = (leg + 1, plan.LegRounds);
        roundsLeftInLeg--;
        rounds += running;
        isLastRound = (long)rounds + running > setup.MostRounds;

        var kind = KindOfRound();
        foreach (var attempt in wave)
        {
            uint seed = (uint)SeededRandom.Mix(((ulong)attempt.Number << 32) + (ulong)leg + 1);
            attempt.Order = new((ushort)Number, kind, Priors.ExpectsErrors, seed);
        }
    }

    /// <summary>
    /// Takes the sum of a class's misses in an attempt, and tells whether its leg is over. If so, the attempt says what
    /// the caller must gather before <see cref="EndLeg"/>.
    /// </summary>
    public bool EndPhase(Attempt attempt, Misses sum, bool endsRound)
    {
        var misses = attempt.Misses;
        misses.Add(sum);
        bool isSpent = endsRound && (roundsLeftInLeg == 0 || isLastRound);
        if (!misses.CoversARound || (misses.Unmet > 0 && !isSpent))
            return false;
        attempt.WantsDecisions = misses.Unmet == 0 || misses.Unmet < best.Unmet;
        attempt.WantsBeliefs = misses.Unmet > 0 && IsOsdWorthwhile(misses.Unmet);
        return true;
    }

    /// <summary>Weighs what a leg found. That may end its attempt, the wave and the shot.</summary>
    public void EndLeg(Attempt attempt)
    {
        int unmet = attempt.Misses.Unmet;
        var stage = IsFirstLeg ? DecodeStage.Local : DecodeStage.Restart;
        if (unmet == 0)
            best.WeighSolution(attempt.Decisions, stage);
        else if (unmet < best.Unmet)
            best.KeepNearMiss(attempt.Decisions, unmet, stage);
        bool isConsistent = !attempt.WantsBeliefs || RunOsd(attempt);

        // Vertices that kept the beliefs of a solution would only find it again, which would be no second opinion.
        if (unmet == 0 || leg + 1 == plan.Legs || isLastRound)
        {
            attempt.IsRunning = false;
            running--;
            wave.Remove(attempt);
        }
        if (IsSettled() || !isConsistent || (isLastRound && running == 0))
            Finish(isConsistent);
    }

    private RoundKind KindOfRound()
    {
        if (!IsFirstLeg)
            return RoundKind.Randomized;
        if (rounds > SearchPlan.QuickRounds || Priors.ExpectsErrors)
            return RoundKind.Plain;
        return rounds == 1 ? RoundKind.Opening : RoundKind.Quick;
    }

    private bool IsOsdWorthwhile(int unmet)
    {
        if (!setup.RunsOsd)
            return false;
        if (!best.IsSolution && (plan.IsSmall || isLastRound))
            return true;

        // In joint decoding OSD hardly ever gains from beliefs that leave most vertices unsatisfied.
        return plan.IsSmall && (setup.Errors != ErrorTypes.Both || 2 * unmet <= setup.CheckingVertices);
    }

    /// <summary>Weighs the solution that OSD makes of the beliefs. False if OSD proves that no error has the syndrome.</summary>
    private bool RunOsd(Attempt attempt)
    {
        long costToBeat = best.IsSolution ? best.LeastCost - Priors.LeastCost : long.MaxValue;
        var limits = new BeamLimits(SearchPlan.BeamWidth(waves - 1), costToBeat);
        if (!setup.Osd.Solve(job, Number, Priors, attempt.Beliefs, limits, attempt.Decisions))
            return false;
        best.WeighSolution(attempt.Decisions, DecodeStage.Osd);
        return true;
    }

    /// <summary>Whether more search is unlikely to find a better solution.</summary>
    private bool IsSettled()
    {
        if (!best.IsSolution)
            return false;
        if (!plan.IsSmall || best.LeastCost == Priors.LeastCost)
            return true;
        return best.Votes >= SearchPlan.Quorum(best.Margin) || rounds >= plan.Patience(best.Margin);
    }

    private void Finish(bool isConsistent)
    {
        foreach (var attempt in wave)
            attempt.IsRunning = false;
        (IsDone, running) = (true, 0);
        foreach (var batch in job.Batches)
        {
            best.Correction[batch.Errors].CopyTo(batch.Corrections[Number]);
            batch.Outcomes[Number].Stage = best.Stage;
            batch.Outcomes[Number].Status = Status(isConsistent);
        }
        job.Batches[0].Outcomes[Number].Rounds = rounds;
    }

    private DecodeStatus Status(bool isConsistent)
    {
        if (best.IsSolution)
            return DecodeStatus.Converged;
        if (!isConsistent)
            return DecodeStatus.Inconsistent;
        return job.Options.MaxRounds <= plan.Rounds ? DecodeStatus.RoundLimit : DecodeStatus.Stalled;
    }
}
