namespace ActorDecoder.Simulation;

/// <summary>
/// Samples, decodes and judges ranges of a task's shots on an engine, batch after batch in the same memory.
/// For one thread at a time.
/// </summary>
/// <param name="request">The task, and what to report of it.</param>
/// <param name="engine">An engine that has checked the task's options.</param>
/// <param name="batchSize">The most shots to decode together.</param>
internal sealed class ShotCounter(CountingRequest request, Engine engine, int batchSize)
{
    private ExperimentBatch? batch;

    /// <summary>Whether the counts carry a record of each shot.</summary>
    public bool RecordsShots { get; init; }

    /// <summary>Sees each step of each job, with the number of the job's first shot.</summary>
    public Action<long, StepPlan>? Observer { get; init; }

    /// <summary>Counts a range of any length. Overhead aside, the counts depend only on the request and the range.</summary>
    public ShotCounts Count(ShotRange range, CancellationToken cancel)
    {
        batch ??= CreateBatch();
        Totals sum = default;
        List<CountedFailure> failures = [];
        List<ShotRecord> shots = [];
        while (sum.Shots < range.Count && sum.Errors < range.MostErrors)
        {
            long first = range.First + sum.Shots;
            int count = (int)Math.Min(batchSize, range.Count - sum.Shots);
            sum.Add(RunBatch(batch, first, count, cancel));
            AddShots(batch, count, ref sum, failures);
            for (int row = 0; RecordsShots && row < count; row++)
                shots.Add(Record(batch, first, row));
        }
        return new(sum, failures) { Shots = shots };
    }

    private static ShotRecord Record(ExperimentBatch shots, long first, int row) =>
        new(first + row, shots.ErrorWeights[row], shots.Outcomes[row], shots.Verdicts[row], shots.Mismatch(row));

    private ExperimentBatch CreateBatch()
    {
        var experiment = request.Task.Experiment;
        bool needsOnlyCounts = !RecordsShots && Observer is null;
        if (needsOnlyCounts && engine is IRemoteDrawing remote && experiment.CreateBatchDrawnBy(remote, batchSize) is { } drawn)
            return drawn;
        return experiment.CreateBatch(batchSize, keepMismatch: RecordsShots);
    }

    // Returns the overhead of the batch's jobs.
    private Totals RunBatch(ExperimentBatch shots, long first, int count, CancellationToken cancel)
    {
        Totals overhead = default;
        shots.Run(first, count, job =>
        {
            cancel.ThrowIfCancellationRequested();
            engine.Run(Observer is null ? job : job with { Observer = plan => Observer(first, plan) }, cancel);
            overhead.AddOverhead(job.Overhead);
        });
        return overhead;
    }

    private void AddShots(ExperimentBatch shots, int count, ref Totals sum, List<CountedFailure> failures)
    {
        var (outcomes, verdicts, residuals) = (shots.Outcomes, shots.Verdicts, shots.ResidualWeights);
        bool countsMessages = engine.SendsMessages;
        for (int row = 0; row < count; row++)
        {
            sum.AddShot(outcomes[row]);
            if (countsMessages)
                sum.AddMessages(outcomes[row]);
            if (residuals is not null)
                sum.AddResidual(residuals[row], verdicts[row]);
            if (verdicts[row] == Verdict.Success)
                continue;
            sum.AddFailure(verdicts[row]);
            if (verdicts[row] == Verdict.Stalled && shots.IsEstimateRight(row))
                sum[Simulation.Count.StalledButRight]++;
            if (request.ListsFailures)
                failures.Add(new(verdicts[row], sum, request.ListsObservables ? shots.WrongObservables(row) : []));
        }
    }
}
