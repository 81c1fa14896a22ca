namespace ActorDecoder.Decoding;

/// <summary>
/// The state of the faults of one home, or of several in a row, in pinned memory. Each pointer is at the first.
/// </summary>
internal readonly unsafe struct HomeRange
{
    /// <summary>The number of the first fault.</summary>
    public int First { get; init; }

    /// <summary>The number of faults, a multiple of <see cref="CostLanes.Count"/>.</summary>
    public int Count { get; init; }

    public short* Costs { get; init; }

    public short* Beliefs { get; init; }

    /// <summary>The part of each belief that is no viewer's opinion.</summary>
    public short* Bases { get; init; }

    /// <summary>The beliefs, averaged over the last rounds so that one which swings counts as unsure.</summary>
    public short* Averages { get; init; }
}
