namespace ActorDecoder.Runner;

/// <summary>One thread's batch in <c>decode</c>: it turns the shots of a file into a job, and the job into answers.</summary>
internal abstract class StreamBatch(DecodeJob job)
{
    public DecodeJob Job => job;

    /// <summary>Puts a shot, as the input has it, into a row of the job.</summary>
    public abstract void SetShot(int row, ReadOnlySpan<ulong> shot);

    /// <summary>A decoded row's answer, as the output has it. It is valid until the next call.</summary>
    public abstract ReadOnlySpan<ulong> Answer(int row);

    /// <summary>How a row went as a whole.</summary>
    public abstract Outcome Outcome(int row);

    /// <summary>Writes a row's line of the report.</summary>
    public abstract void Report(int row, ShotReport report);
}
