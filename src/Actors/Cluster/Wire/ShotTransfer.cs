namespace ActorDecoder.Actors;

/// <summary>Takes a job to a worker and its results back, in the order of the four methods.</summary>
internal static class ShotTransfer
{
    public static DecodeShots Request(long number, DecodeJob job) => new(
        number, job.Count, job.Batches.Any(batch => batch.Mismatch is not null),
        [.. job.Batches.Select(batch => (batch.Errors, batch.Syndromes.FirstRows(job.Count).ToArray()))]);

    public static DecodeJob Job(QuantumCode code, DecoderOptions options, DecodeShots request)
    {
        // The syndromes have come in full, so this also bounds the room for the corrections.
        if (request.Batches.Length == 0
            || request.Batches.Any(batch =>
                batch.Syndromes.Length != (long)request.Shots * Bits.WordsFor(code.Layout.Checks(batch.Errors))))
        {
            throw new WireException("the syndromes do not fit the code");
        }
        var job = DecodeJob.Create(code, options, request.Batches.Select(batch => batch.Errors), request.Shots,
            request.KeepMismatch);
        foreach (var (batch, given) in job.Batches.Zip(request.Batches))
            given.Syndromes.CopyTo(batch.Syndromes.FirstRows(job.Count));
        return job;
    }

    public static ShotsDone Answer(long number, DecodeJob job) => new(number, job.Overhead.ControlMessages,
    [
        .. job.Batches.Select(batch => new BatchResults(
            batch.Corrections.FirstRows(job.Count).ToArray(), batch.Outcomes,
            [.. batch.Mismatch?.Select(weights => weights.ToArray()) ?? []])),
    ]);

    public static void Fill(DecodeJob job, ShotsDone done)
    {
        bool Fits(ShotBatch batch, BatchResults results) =>
            results.Corrections.Length == batch.Corrections.FirstRows(job.Count).Length && results.Outcomes.Length == job.Count
            && (batch.Mismatch is null || results.Mismatch.Length == job.Count);
        if (done.Batches.Length != job.Batches.Length || job.Batches.Zip(done.Batches, Fits).Contains(false))
            throw new EngineException("a worker's results do not fit the batch that it was sent");

        job.Overhead.ControlMessages += done.ControlMessages;
        foreach (var (batch, results) in job.Batches.Zip(done.Batches))
        {
            results.Corrections.CopyTo(batch.Corrections.FirstRows(job.Count));
            results.Outcomes.CopyTo(batch.Outcomes, 0);
            for (int shot = 0; batch.Mismatch is not null && shot < job.Count; shot++)
                batch.Mismatch[shot].AddRange(results.Mismatch[shot]);
        }
    }
}
