using System.Collections.Concurrent;

namespace ActorDecoder.Simulation;

/// <summary>An error that a decoder fails on.</summary>
/// <param name="Error">Its qubits, in the layout's order.</param>
/// <param name="Verdict">How it fails.</param>
/// <param name="Residual">The qubits of error + correction.</param>
internal sealed record Failure(int[] Error, Verdict Verdict, int[] Residual);

/// <summary>What came of trying some errors.</summary>
/// <param name="Failed">How many of them fail.</param>
/// <param name="First">The first few of those.</param>
/// <param name="Efforts">For each error, a score for the trouble that it gave the decoder.</param>
internal sealed record TrialResults(int Failed, Failure[] First, int[] Efforts);

/// <summary>Decodes and judges chosen errors, on all slots of an engine.</summary>
internal sealed class Trials(Engine engine, DecoderOptions options, ErrorType errors, int batchSize)
{
    private readonly ConcurrentBag<(DecodeJob Job, Judge Judge)> idle = [];

    public CssCode Code { get; } = engine.Code.Css;

    public ErrorType Errors => errors;

    /// <summary>A number of errors that keeps the engine busy for one call of <see cref="Try"/>.</summary>
    public int ErrorsPerCall => 4 * engine.Slots * batchSize;

    /// <summary>Tries some errors, and keeps up to <paramref name="most"/> of those that fail.</summary>
    public TrialResults Try(int[][] candidates, int most, CancellationToken cancel)
    {
        int[][][] batches = [.. candidates.Chunk(batchSize)];
        var results = new TrialResults[batches.Length];
        var onAllSlots = new ParallelOptions { MaxDegreeOfParallelism = engine.Slots, CancellationToken = cancel };
        Parallel.For(0, batches.Length, onAllSlots, index =>
        {
            if (!idle.TryTake(out var tools))
                tools = (DecodeJob.Create(engine.Code, options, [errors], batchSize), new Judge(Code, errors));
            Decode(tools.Job, batches[index], cancel);
            results[index] = JudgeAll(tools.Job.Batches[0], tools.Judge, batches[index], most);
            idle.Add(tools);
        });
        return new(
            results.Sum(result => result.Failed),
            [.. results.SelectMany(result => result.First).Take(most)],
            [.. results.SelectMany(result => result.Efforts)]);
    }

    private static TrialResults JudgeAll(ShotBatch batch, Judge judge, int[][] candidates, int most)
    {
        List<Failure> failures = [];
        int failed = 0;
        var efforts = new int[candidates.Length];
        var nothing = new ulong[batch.Corrections[0].Length];
        for (int shot = 0; shot < candidates.Length; shot++)
        {
            var outcome = batch.Outcomes[shot];
            efforts[shot] = (2 * outcome.Rounds) + outcome.Flips;
            var residual = batch.Corrections[shot];
            foreach (int qubit in candidates[shot])
                Bits.Flip(residual, qubit);
            var verdict = judge.Of(outcome.Status, residual, nothing);
            if (verdict == Verdict.Success)
                continue;
            failed++;
            if (failures.Count < most)
                failures.Add(new(candidates[shot], verdict, Bits.SupportArray(residual)));
        }
        return new(failed, [.. failures], efforts);
    }

    private void Decode(DecodeJob job, int[][] candidates, CancellationToken cancel)
    {
        var (syndromes, map) = (job.Batches[0].Syndromes, Code.SyndromeMap(errors));
        job.Count = candidates.Length;
        syndromes.FirstRows(job.Count).Clear();
        for (int shot = 0; shot < job.Count; shot++)
            map.Add(candidates[shot], syndromes[shot]);
        engine.Run(job, cancel);
    }
}
