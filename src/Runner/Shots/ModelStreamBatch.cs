namespace ActorDecoder.Runner;

/// <summary>A batch of a model's detection events, whose answers are the predicted observables.</summary>
internal sealed class ModelStreamBatch(DetectorErrorModel model, DecodeJob job) : StreamBatch(job)
{
    private readonly ulong[] observables = new ulong[Bits.WordsFor(model.Observables)];

    private ShotBatch Shots => Job.Batches[0];

    public override void SetShot(int row, ReadOnlySpan<ulong> shot)
    {
        // The true observables may follow the detectors, and the decoder must not see them.
        var events = Shots.Syndromes[row];
        int wholeWords = model.Detectors / 64;
        shot[..wholeWords].CopyTo(events);
        events[wholeWords] = shot[wholeWords] & ((1UL << (model.Detectors % 64)) - 1);
    }

    public override ReadOnlySpan<ulong> Answer(int row)
    {
        Array.Clear(observables);
        model.ObservablesOfFault.AddRows(Shots.Corrections[row], observables);
        return observables;
    }

    public override Outcome Outcome(int row) => Shots.Outcomes[row];

    public override void Report(int row, ShotReport report) => report.WritePrediction(Outcome(row), Shots.Corrections[row]);
}
