namespace ActorDecoder.Decoding;

/// <summary>How far the search for one shot goes.</summary>
internal sealed class SearchRules
{
    /// <summary>Where there are no observables, a larger difference between two solutions counts as another class.</summary>
    public const int LargestHarmlessPiece = 4;

    /// <summary>A rival that costs this much more is forgotten.</summary>
    public const int FarRival = 40 * Costs.Bit;

    /// <summary>
    /// An attempt that agrees with the best correction has so many votes. Lesser signs of agreement have fewer.
    /// </summary>
    public const int FullVotes = 4;

    // At an effort of 1, without and with SoftLayout.CanLockIn.
    private const int VotesIfCloseAtEffortOne = 12, VotesIfCloseAndLockable = 10, TrustedAtEffortOne = 3, TrustedIfLockable = 2;

    public SearchRules(DecoderOptions options, SoftLayout layout)
    {
        double effort = options.Effort, scale = Math.Sqrt(effort), cells = Math.Max(1, layout.Viewers.Entries);
        (UsesOsd, FindsGap, MissesTurns) = (options.Finish != Finish.None, options.Gap, options.Skip > 0);

        // The hardest shot gets about the same work on any model: about a second, without OSD.
        double rounds = UsesOsd ? Math.Clamp(8e6 / cells, 250, 10_000) : Math.Clamp(640e6 / cells, 1000, 30_000);
        MostRounds = (int)Math.Min(Math.Max(effort * rounds, 8), options.MaxRounds ?? int.MaxValue);
        IsCutByUser = MostRounds == options.MaxRounds;
        TrustedRounds = (int)((layout.CanLockIn ? TrustedIfLockable : TrustedAtEffortOne) / scale);
        Votes = (int)Math.Ceiling((UsesOsd ? FullVotes : 2 * FullVotes) * scale);
        VotesIfClose = (int)Math.Ceiling((layout.CanLockIn ? VotesIfCloseAndLockable : VotesIfCloseAtEffortOne) * scale);
        MostOsdRows = options.Finish == Finish.Osd ? Limits.OsdRegionDetectors : Limits.AutomaticOsdRegionDetectors;
    }

    public bool UsesOsd { get; }

    public bool FindsGap { get; }

    public bool MissesTurns { get; }

    /// <summary>The most rounds of all attempts together.</summary>
    public int MostRounds { get; }

    /// <summary>Whether that is the user's own limit.</summary>
    public bool IsCutByUser { get; }

    /// <summary>A vertex that is unsatisfied after so many rounds of the first leg is in doubt.</summary>
    public int TrustedRounds { get; }

    /// <summary>The votes that end a doubt.</summary>
    public int Votes { get; }

    /// <summary>The same where a rival is close.</summary>
    public int VotesIfClose { get; }

    /// <summary>The most detectors of one region of OSD.</summary>
    public int MostOsdRows { get; }
}
