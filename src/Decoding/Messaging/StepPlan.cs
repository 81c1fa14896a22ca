namespace ActorDecoder.Decoding;

/// <summary>
/// One step as the coordinator plans it. A decoder's schedule is an iterator of plans: the engine runs each one and
/// calls <see cref="Complete"/>, so that the schedule finds <see cref="Report"/> filled in when it resumes.
/// </summary>
/// <param name="code">The code.</param>
/// <param name="job">The job that takes the step's message counts and estimates.</param>
/// <param name="step">What the vertices are told.</param>
internal sealed class StepPlan(CodeLayout code, DecodeJob job, Step step)
{
    private StepReport? report;

    public DecodeJob Job => job;

    public Step Step => step;

    /// <summary>At most one parcel for a vertex, which wakes even if its parcel is empty.</summary>
    public IReadOnlyList<Parcel> Inputs { get; set; } = [];

    /// <summary>The bits that an edge message of this step carries for each square of its row or column.</summary>
    public int BitsPerSquare { get; init; } = 1;

    public StepReport Report => report ?? throw new InvalidOperationException("the step has not run yet");

    /// <summary>Counts the step's messages and flips in the job's first batch, and adds its estimates to the corrections.</summary>
    public void Complete(StepReport finished)
    {
        report = finished;
        job.Overhead.ControlMessages += 2L * finished.Woken;
        var outcomes = job.Batches[0].Outcomes;
        long rowBits = BitsPerSquare * code.Local.DegreeB, columnBits = BitsPerSquare * code.Local.DegreeA;
        foreach (var sum in finished.Sums)
        {
            ref var outcome = ref outcomes[sum.Shot];
            outcome.AMessages += sum.Rows;
            outcome.BMessages += sum.Columns;
            outcome.Relayed += step.Kind is StepKind.Relay or StepKind.LiftRelay ? sum.Rows + sum.Columns : 0;
            outcome.Bits += (sum.Rows * rowBits) + (sum.Columns * columnBits);
            outcome.Hops += sum.Rows + sum.Columns > 0 ? 1 : 0;
            outcome.Flips += sum.Flips;
        }
        if (code.Local.IsWide)
            Estimates.Add<UInt128>(code, job, finished.Estimates);
        else
            Estimates.Add<ulong>(code, job, finished.Estimates);
        job.Observer?.Invoke(this);
    }
}
