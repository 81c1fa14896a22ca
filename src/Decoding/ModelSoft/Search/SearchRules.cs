namespace ActorDecoder.Decoding;

/// <summary>How far the search for one shot goes. These numbers were tuned together; see docs/soft-models.md.</summary>
internal sealed class SearchRules
{
    /// <summary>
    /// A candidate agrees with the best correction if they differ only by separate sets of at most so many faults.
    /// Larger sets are the ones that tend to flip an observable.
    /// </summary>
    public const int LargestAgreeingDifference = 6;

    // At an effort of 1.
    private const int UsualRestarts = 64;
    private const int UsualQuorum = 3;
    private const int UsualTrustedRounds = 8;

    public static readonly LegLength FirstLeg = new(Least: 6, Patience: 3, Most: 200);

    /// <summary>A leg that OSD follows only has to rank the faults.</summary>
    public static readonly LegLength LegBeforeOsd = new(Least: 5, Patience: 0, Most: 200);

    public static readonly LegLength LegWithoutOsd = new(Least: 16, Patience: 4, Most: 200);

    public SearchRules(DecoderOptions options)
    {
        double effort = options.Effort;
        MostRounds = options.MaxRounds ?? int.MaxValue;
        MostRestarts = (int)(UsualRestarts * effort);
        Quorum = (int)Math.Ceiling(UsualQuorum * Math.Sqrt(effort));
        TrustedRounds = (int)(UsualTrustedRounds / Math.Sqrt(effort));
        MostOsdDetectors = options.Finish switch
        {
            Finish.None => 0,
            Finish.Osd => Limits.ModelOsdDetectors,
            _ => Limits.AutomaticModelOsdDetectors,
        };
    }

    /// <summary>The most rounds of all legs of a shot together.</summary>
    public int MostRounds { get; }

    /// <summary>The most legs on one region.</summary>
    public int MostRestarts { get; }

    /// <summary>So many candidates that agree with the best correction end the search in a region.</summary>
    public int Quorum { get; }

    /// <summary>A solution that the first leg finds within so many rounds ends the shot.</summary>
    public int TrustedRounds { get; }

    /// <summary>The size of the largest region for OSD.</summary>
    public int MostOsdDetectors { get; }
}
