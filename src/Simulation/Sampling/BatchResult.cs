namespace ActorDecoder.Simulation;

/// <summary>A judged batch that waits for the batches before it.</summary>
/// <param name="Sum">The totals of all its shots.</param>
/// <param name="Overhead">What its jobs cost.</param>
/// <param name="UpToFailure">The totals up to and with each failed shot, if a limit on errors may end the run there.</param>
/// <param name="Shots">Each shot, if somebody listens.</param>
internal sealed record BatchResult(Totals Sum, Overhead Overhead, List<Totals>? UpToFailure, List<ShotRecord>? Shots)
{
    /// <summary>The totals of the shots up to the one that brings the errors to <paramref name="errors"/>, or of all.</summary>
    public Totals UpTo(long errors)
    {
        var kept = Sum.Errors < errors ? Sum : UpToFailure![(int)errors - 1];
        kept.AddOverhead(Overhead, (int)kept.Shots, (int)Sum.Shots);
        return kept;
    }
}
