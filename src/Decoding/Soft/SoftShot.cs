namespace ActorDecoder.Decoding;

/// <summary>
/// The coordinator's side of one shot, in either form: it counts rounds and legs, keeps the likeliest candidate, and
/// says when to stop. It steers by the vertices' <see cref="Misses"/>, and sees a view only as a leg's result.
/// </summary>
internal sealed class SoftShot(SoftSetup setup)
{
    /// <summary>Solutions whose costs are this close are compared by their <see cref="Degeneracy"/> too.</summary>
    private const int CloseCost = 5 * Prior.StepsPerBit;

    private readonly ulong[] x = new ulong[Bits.WordsFor(setup.Code.Qubits)], z = new ulong[Bits.WordsFor(setup.Code.Qubits)];

    // The last four phases' misses, the newest first.
    private readonly Misses[] history = new Misses[4];
    private DecodeJob job = null!;
    private int rounds, legRounds, phases, unmet, fewestUnmet, votes;
    private long leastCost, keptCost;
    private long? keptDiscount;

    public int Shot { get; private set; }

    public int Leg { get; private set; }

    /// <summary>The leg in which the vertices last started from nothing.</summary>
    public int FreshLeg { get; private set; }

    /// <summary>The leg whose decisions are the correction, or −1 if those of none are.</summary>
    public int KeptLeg { get; private set; }

    /// <summary>False from the end of a leg until the next round begins.</summary>
    public bool IsRunning { get; private set; }

    public bool IsDone { get; private set; } = true;

    /// <summary>Whether <see cref="EndLeg"/> needs each <see cref="Candidate"/> filled in: a solution, or the nearest miss so far.</summary>
    public bool WantsDecisions => unmet == 0 || unmet < fewestUnmet;

    /// <summary>Whether <see cref="EndLeg"/> needs the squares' words.</summary>
    public bool WantsBeliefs => unmet > 0 && setup.Osd is not null && (setup.Legs.OsdAfterEach || (IsLastLeg && fewestUnmet > 0));

    private bool IsLastLeg => Leg + 1 == setup.Legs.Count || rounds == setup.MaxRounds;

    public void Start(DecodeJob job, int shot)
    {
        (this.job, Shot, Leg, FreshLeg, KeptLeg) = (job, shot, 0, 0, -1);
        (rounds, legRounds, votes, fewestUnmet, leastCost) = (0, 0, 0, int.MaxValue, long.MaxValue);
        IsDone = !setup.ExpectsErrors && Bits.IsZero(job.Batches[0].Syndromes[shot]) && Bits.IsZero(job.Batches[^1].Syndromes[shot]);
    }

    /// <summary>Starts a round, and tells whether the vertices start it from nothing.</summary>
    public bool BeginRound()
    {
        bool fresh = legRounds == 0 && Leg == FreshLeg;
        (IsRunning, rounds, legRounds, phases) = (true, rounds + 1, legRounds + 1, fresh ? 0 : phases);
        return fresh;
    }

    /// <summary>Takes the sum of a class's misses, and tells whether the leg is over.</summary>
    public bool EndPhase(int phase, Misses misses)
    {
        (history[3], history[2], history[1], history[0]) = (history[2], history[1], history[0], misses);

        // A class's decision is checked by its own vertices, and half a round later by those on the diagonal.
        int half = setup.Phases.Length / 2;
        unmet = 0;
        for (int i = 0; i < half; i++)
            unmet += history[i].HeardUnmet + history[i + half].Unmet;
        if (++phases < setup.Phases.Length)
            return false;
        int length = Leg == 0 ? setup.Legs.FirstRounds : setup.Legs.LaterRounds;
        return unmet == 0 || (phase == setup.Phases.Length - 1 && (legRounds == length || rounds == setup.MaxRounds));
    }

    /// <summary>Room for the decisions of <see cref="SoftSetup.Decider"/>, which is empty until then.</summary>
    public Span<ulong> Candidate(ErrorType errors) => errors == ErrorType.X ? x : z;

    public void EndLeg(ReadOnlySpan<uint> words)
    {
        var stage = Leg == 0 ? DecodeStage.Local : DecodeStage.Restart;
        bool consistent = true;
        if (unmet == 0)
            Offer(stage, Legs.LocalVotes);
        else if (WantsDecisions)
            Keep(stage, unmet);
        if (WantsBeliefs && (consistent = setup.Osd!.Solve(job, Shot, words, x, z)))
            Offer(DecodeStage.Osd, Legs.OsdVotes);
        Array.Clear(x);
        Array.Clear(z);

        IsDone = IsLastLeg || !consistent || votes >= Legs.Quorum || (unmet == 0 && rounds <= setup.Legs.TrustedRounds);
        var status = fewestUnmet == 0 ? DecodeStatus.Converged : !consistent ? DecodeStatus.Inconsistent
            : rounds == setup.MaxRounds ? DecodeStatus.RoundLimit : DecodeStatus.Stalled;
        foreach (var batch in job.Batches)
            batch.Outcomes[Shot].Status = status;
        job.Batches[0].Outcomes[Shot].Rounds = rounds;

        // From a solution the vertices would only find it again, which would be no second opinion.
        (Leg, legRounds, IsRunning) = (Leg + 1, 0, false);
        if (unmet == 0 || Leg - FreshLeg == setup.Legs.PerStart)
            FreshLeg = Leg;
    }

    /// <summary>Weighs a solution. Those that tie with the cheapest vote for it, and a cheaper one starts the count again.</summary>
    private void Offer(DecodeStage stage, int weight)
    {
        long cost = setup.Cost(x, z);
        votes = cost < leastCost ? weight : cost == leastCost ? votes + weight : votes;
        leastCost = Math.Min(cost, leastCost);

        long? discount = null;
        long gain = fewestUnmet > 0 ? long.MaxValue : keptCost - cost;
        bool isSame = x.AsSpan().SequenceEqual(Kept(ErrorType.X)) && z.AsSpan().SequenceEqual(Kept(ErrorType.Z));
        if (gain is >= -CloseCost and <= CloseCost && !isSame)
        {
            discount = setup.Degeneracy.Discount(x, z);
            gain += discount.Value - (keptDiscount ??= setup.Degeneracy.Discount(Kept(ErrorType.X), Kept(ErrorType.Z)));
        }

        // On a tie the vertices' own solution replaces one from OSD, so that OSD is named only where it mattered.
        if (gain < 0 || (gain == 0 && (KeptLeg >= 0 || stage == DecodeStage.Osd)))
            return;
        Keep(stage, 0);
        (keptCost, keptDiscount) = (cost, discount);
    }

    /// <summary>The correction so far. For a type that is not decoded it is empty, as the candidate is.</summary>
    private Span<ulong> Kept(ErrorType errors) =>
        job.Errors == errors.Other() ? Candidate(errors) : job.CheckedBy(errors.OutputClass()).Corrections[Shot];

    private void Keep(DecodeStage stage, int left)
    {
        (fewestUnmet, KeptLeg) = (left, stage == DecodeStage.Osd ? -1 : Leg);
        foreach (var batch in job.Batches)
        {
            Candidate(batch.Errors).CopyTo(batch.Corrections[Shot]);
            batch.Outcomes[Shot].Stage = stage;
        }
    }
}
