namespace ActorDecoder.Decoding;

/// <summary>
/// The part of the coordinator that only keeps time for one shot: it gives the orders of attempts, legs and rounds, and hears
/// counts. A <i>round</i> is one turn for each phase. An <i>attempt</i> starts from the rest state, and its first <i>leg</i> is
/// plain belief propagation. A shot's first round is quick, and so is its second if nothing is in doubt by then.
/// Each further leg is a few rounds under new random weights at the hot vertices.
/// </summary>
internal sealed class Clock(SoftLayout layout, SearchRules rules)
{
    // The least rounds of the first leg of a shot and of a later attempt, and the rounds of a further leg.
    private const int FirstLegRounds = 6, RestartRounds = 2, LegRounds = 4, LegRoundsWithoutOsd = 6;

    /// <summary>The least rounds of a <see cref="PlainLeg"/>, which starts from a solution.</summary>
    private const int PlainLegRounds = 3;

    /// <summary>The rounds of any leg while the trouble is widespread.</summary>
    private const int WidespreadRounds = 50;

    private readonly int[] phases = new int[layout.Phases];
    private int unsatisfied, leastUnsatisfied;
    private ulong key;
    private AttemptKind kind;

    /// <summary>What came back for the last order. The form that runs the orders sets it.</summary>
    public Heard Heard { get; set; }

    /// <summary>The rounds of all attempts so far.</summary>
    public int Rounds { get; private set; }

    public int Steps { get; private set; }

    public int Attempt { get; private set; }

    public int Leg { get; private set; }

    /// <summary>The legs since one left fewer vertices unsatisfied than the attempt had seen.</summary>
    public int LegsWithoutProgress { get; private set; }

    /// <summary>Whether the last round left no vertex unsatisfied.</summary>
    public bool IsSolved { get; private set; }

    public bool IsInDoubt { get; private set; }

    public bool HasRoundsLeft => Rounds < rules.MostRounds;

    /// <summary>Where the decisions come from.</summary>
    public DecodeStage Stage => Attempt == 0 && Leg == 0 ? DecodeStage.Local : DecodeStage.Restart;

    /// <summary>
    /// Whether much of a large model is unsatisfied. That is no spot: OSD and strong shaking only make it worse.
    /// </summary>
    private bool IsWidespread => unsatisfied > Math.Max(64, layout.Vertices / 3);

    public void Reset(ulong shotKey) => (Rounds, Steps, Attempt, key) = (0, 0, -1, shotKey);

    /// <summary>The order for the next step.</summary>
    public Order Order(Duty duty)
    {
        Steps++;
        return new(duty, Phase: 0, Attempt, Leg, Rounds, key) { Kind = kind };
    }

    /// <summary>Opens the next attempt, and runs its first leg.</summary>
    public IEnumerable<Order> NextAttempt(Duty opening, AttemptKind itsKind)
    {
        (Attempt, Leg, leastUnsatisfied, kind) = (Attempt + 1, 0, int.MaxValue, itsKind);
        return RunLeg(opening);
    }

    public IEnumerable<Order> NextLeg()
    {
        Leg++;
        kind = IsWidespread ? AttemptKind.Wide : kind;
        return RunLeg(Duty.Heat);
    }

    /// <summary>Goes on from a solution with a leg of the kind <see cref="AttemptKind.Plain"/>.</summary>
    public IEnumerable<Order> PlainLeg()
    {
        (Leg, kind) = (Leg + 1, AttemptKind.Plain);
        return RunLeg(Duty.Heat);
    }

    private IEnumerable<Order> RunLeg(Duty opening)
    {
        yield return Order(opening);
        LegsWithoutProgress++;
        for (int round = 1, roundsWithoutProgress = 0; ; round++)
        {
            Rounds++;
            ShufflePhases();
            bool isQuick = Rounds == 1 || (Rounds == 2 && Heard.Second == 0 && layout.Pairs is null);
            foreach (int phase in phases)
                yield return Order(Duty.Turn) with { Phase = phase, IsQuick = isQuick };
            yield return Order(Duty.Check) with { IsQuick = isQuick, IsLate = Leg > 0 || round >= rules.TrustedRounds };

            (unsatisfied, int inDoubt, _) = Heard;
            (IsSolved, IsInDoubt) = (unsatisfied == 0, inDoubt > 0 || rules.TrustedRounds == 0);
            roundsWithoutProgress++;
            if (unsatisfied < leastUnsatisfied)
                (leastUnsatisfied, roundsWithoutProgress, LegsWithoutProgress) = (unsatisfied, 0, 0);

            // The two bases must have heard each other once, and a doubtful quick solution must stand a full round.
            bool isHeard = (Leg > 0 || round > 1 || layout.Pairs is null) && !(isQuick && inDoubt > 0);
            bool isSettled = kind != AttemptKind.Plain || round >= PlainLegRounds;
            if ((IsSolved && isHeard && isSettled) || !HasRoundsLeft || IsSpent(round, roundsWithoutProgress))
                yield break;
        }
    }

    /// <summary>
    /// A first leg goes on while it gains. Many unsatisfied vertices can stay level for a while and then clear.
    /// </summary>
    private bool IsSpent(int round, int roundsWithoutProgress)
    {
        if (IsWidespread && round < WidespreadRounds)
            return false;
        if (Leg > 0)
            return round >= (rules.UsesOsd ? LegRounds : LegRoundsWithoutOsd);
        return round >= (Attempt == 0 ? FirstLegRounds : RestartRounds)
            && roundsWithoutProgress >= Math.Min(unsatisfied / 32, 16);
    }

    /// <summary>
    /// A fixed order fails more often. Two phases keep their order within an attempt, or one would have two turns in a row.
    /// </summary>
    private void ShufflePhases()
    {
        for (int phase = 0; phase < phases.Length; phase++)
            phases[phase] = (phase + Attempt) % phases.Length;
        if (Stage != DecodeStage.Local && phases.Length > 2)
            new SeededRandom(seed: 0, (ulong)Rounds).Shuffle(phases.AsSpan());
    }
}
