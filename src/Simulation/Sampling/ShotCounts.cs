namespace ActorDecoder.Simulation;

/// <summary>A failed shot within a range.</summary>
/// <param name="Verdict">How it failed.</param>
/// <param name="UpToHere">The totals of the range up to and with this shot, which also tell its place.</param>
/// <param name="WrongObservables">The observables that it got wrong, if the request lists them.</param>
internal readonly record struct CountedFailure(Verdict Verdict, Totals UpToHere, int[] WrongObservables)
{
    public static CountedFailure Read(WireReader reader) =>
        new(reader.Choice<Verdict>(), Totals.Read(reader), reader.Array<int>());

    public static void Write(WireWriter writer, CountedFailure failure)
    {
        writer.Number((int)failure.Verdict);
        failure.UpToHere.Write(writer);
        writer.Array<int>(failure.WrongObservables);
    }
}

/// <summary>What a <see cref="ShotCounter"/> found in a range of shots.</summary>
/// <param name="Sum">The totals of its shots, or of those up to where it had <see cref="ShotRange.MostErrors"/> failures.</param>
/// <param name="Failures">Each failed shot, if the request lists them.</param>
internal sealed record ShotCounts(Totals Sum, IReadOnlyList<CountedFailure> Failures)
{
    /// <summary>Each shot, if a listener in this process wants them. They do not travel.</summary>
    public IReadOnlyList<ShotRecord> Shots { get; init; } = [];

    public static ShotCounts Read(WireReader reader) => new(Totals.Read(reader), reader.List(int.MaxValue, CountedFailure.Read));

    public void Write(WireWriter writer)
    {
        Sum.Write(writer);
        writer.List(Failures, CountedFailure.Write);
    }

    /// <summary>The totals up to the shot that brings the failures to <paramref name="errors"/>, or of all shots.</summary>
    public Totals UpTo(long errors)
    {
        if (Sum.Errors < errors)
            return Sum;
        var kept = Failures[(int)errors - 1].UpToHere;
        kept.ShareOverheadOf(Sum);
        return kept;
    }
}
