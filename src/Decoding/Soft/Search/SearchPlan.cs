namespace ActorDecoder.Decoding;

/// <summary>How long and how widely a shot is searched. These numbers were tuned together; see docs/soft.md.</summary>
/// <param name="IsSmall">
/// Whether the code is small enough for many attempts, with OSD after their legs. On a large code a solution is hardly ever
/// wrong, and starting again would throw away the part that is settled, so a shot has one long attempt.
/// </param>
/// <param name="FirstLegRounds">The rounds of a shot's first leg, which is not randomized.</param>
/// <param name="LegRounds">The rounds of every other leg.</param>
/// <param name="Legs">The most legs of an attempt.</param>
/// <param name="Rounds">The most rounds of all attempts together.</param>
internal sealed record SearchPlan(bool IsSmall, int FirstLegRounds, int LegRounds, int Legs, int Rounds)
{
    /// <summary>How many of the first leg's rounds are <see cref="RoundKind.Quick"/>.</summary>
    public const int QuickRounds = 3;

    /// <summary>The votes of a solution that the vertices found, and of one from OSD.</summary>
    public const int LocalVotes = 4, OsdVotes = 1;

    private const int MostAttemptsInWave = 64, FirstBeamWidth = 4, MostBeamWidth = 96;

    // With this margin one solution of the vertices is enough. The votes double for every so many bits less, up to a limit.
    private const int SafeMargin = 32, BitsToDoubleVotes = 7, MostDoublings = 4;

    private const int LeastPatience = 32, JointFactor = 10;

    /// <summary>With this margin a shot may take all of its rounds.</summary>
    public int WorstMargin { get; init; }

    /// <summary>Those rounds halve for every so many bits more, down to a limit.</summary>
    public int BitsToHalveRounds { get; init; } = 3;

    public int WidestWave => IsSmall ? MostAttemptsInWave : 1;

    public static SearchPlan For(int squares, bool isJoint, double effort)
    {
        if (squares > Limits.AutomaticOsdQubits)
            return new(IsSmall: false, FirstLegRounds: 100, LegRounds: 10, Legs: int.MaxValue, 100 + (int)(150 * effort));

        const int First = 8;
        int rounds = (int)(effort * Math.Min(6000, 2_600_000 / squares));
        if (!isJoint)
            return new(IsSmall: true, First, LegRounds: 4, Legs: 6, First + rounds);

        // OSD gains little in joint decoding, so there the vertices get more rounds, and in longer attempts.
        return new(IsSmall: true, First, LegRounds: 4, Legs: 14, First + (JointFactor * rounds))
        {
            WorstMargin = -6,
            BitsToHalveRounds = 8,
        };
    }

    /// <summary>The votes for the least cost that end a shot, given that solution's <see cref="Margin"/>.</summary>
    public static int Quorum(int margin) =>
        LocalVotes << Math.Clamp((SafeMargin - margin + BitsToDoubleVotes - 1) / BitsToDoubleVotes, 0, MostDoublings);

    /// <summary>
    /// The width of OSD's search in a wave, counted from 0. Most shots end in the first, which should be cheap.
    /// </summary>
    public static int BeamWidth(int wave) => Math.Min(MostBeamWidth, FirstBeamWidth << Math.Min(wave, 16));

    /// <summary>The rounds after which a solution with this <see cref="Margin"/> ends a shot, however few votes it has.</summary>
    public int Patience(int margin)
    {
        float halvings = Math.Clamp((margin - WorstMargin) / (float)BitsToHalveRounds, 0, 32);
        return Math.Max(LeastPatience, (int)(Rounds * LaneMath.Exp2(Lanes1.Float(-halvings)).Value));
    }

    /// <summary>The attempts of a wave, counted from 0.</summary>
    public int AttemptsOfWave(int wave) => Math.Min(WidestWave, 1 << Math.Min(wave, 16));
}
