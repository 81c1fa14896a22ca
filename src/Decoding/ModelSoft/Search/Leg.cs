namespace ActorDecoder.Decoding;

/// <summary>A few rounds on one region with one draw of weights: what the vertices are to do, and then what they found.</summary>
/// <param name="draw">The draw.</param>
/// <param name="length">When to give up.</param>
internal sealed class Leg(LegDraw draw, LegLength length)
{
    private int fewestUnsatisfied = int.MaxValue, roundOfFewest;

    public LegDraw Draw => draw;

    public required Region Region { get; init; }

    /// <summary>By vertex, the local syndromes that the region's faults are to explain.</summary>
    public required int[] Syndromes { get; init; }

    /// <summary>By fault, for those at home in the region: its cost, or <see cref="CostLanes.Frozen"/>.</summary>
    public required short[] Costs { get; init; }

    /// <summary>
    /// Where the homes put their averaged beliefs if the leg ends untrusted, or null if nothing will read them.
    /// </summary>
    public required short[]? Beliefs { get; init; }

    /// <summary>The faults that were believed to have happened in the last round, ascending.</summary>
    public List<int> Candidate { get; } = [];

    public int Rounds { get; private set; }

    /// <summary>Whether the candidate satisfies every vertex of the region.</summary>
    public bool IsSolved { get; private set; }

    /// <summary>A solution that takes more rounds than this is not trusted, so its beliefs are wanted too.</summary>
    public int TrustedRounds { get; init; } = int.MaxValue;

    public bool IsTrusted => IsSolved && Rounds <= TrustedRounds;

    public bool WantsBeliefs => !IsTrusted && Beliefs is not null;

    /// <summary>Counts a round that left so many vertices unsatisfied.</summary>
    /// <returns>Whether the leg is over.</returns>
    public bool EndRound(int unsatisfied)
    {
        Rounds++;
        if (unsatisfied < fewestUnsatisfied)
            (fewestUnsatisfied, roundOfFewest) = (unsatisfied, Rounds);
        IsSolved = unsatisfied == 0;
        return IsSolved || Rounds >= length.Most || (Rounds >= length.Least && Rounds - roundOfFewest >= length.Patience);
    }
}

/// <summary>How long a leg runs without a solution.</summary>
/// <param name="Least">The rounds that it always gets.</param>
/// <param name="Patience">
/// After those, it ends once so many rounds in a row set no record for the fewest unsatisfied vertices.
/// </param>
/// <param name="Most">The rounds that it never exceeds.</param>
internal readonly record struct LegLength(int Least, int Patience, int Most);
