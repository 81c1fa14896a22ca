namespace ActorDecoder.Complex;

/// <summary>
/// Bounds the searches of a recovery. It counts steps, not time, so that the same matrices give the same result on every
/// machine.
/// </summary>
/// <param name="entries">The ones in both matrices. Larger matrices get more steps.</param>
internal sealed class SearchBudget(long entries)
{
    private const int StepsPerEntry = 100;

    private long left;

    public bool IsSpent => left <= 0;

    /// <summary>Starts a fresh allowance.</summary>
    public void Renew() => left = Math.Min(Limits.RecoverySteps, (Limits.RecoverySteps / 16) + (StepsPerEntry * entries));

    /// <summary>Counts some steps, and tells whether the search may go on.</summary>
    public bool Spend(long steps)
    {
        left -= steps;
        return !IsSpent;
    }
}
