using System.Collections.Concurrent;

namespace ActorDecoder.Simulation;

/// <summary>An error that a decoder fails on.</summary>
/// <param name="Error">Its qubits, in the layout's order.</param>
/// <param name="Verdict">How it fails.</param>
/// <param name="Residual">The qubits of error + correction.</param>
internal sealed record Failure(int[] Error, Verdict Verdict, int[] Residual);

/// <summary>Decodes and judges chosen errors, on all lanes of an engine.</summary>
internal sealed class Trials(Engine engine, DecoderOptions options, ErrorType errors, int batchSize)
{
    private readonly CodeLayout code = engine.Code.Layout;
    private readonly ConcurrentBag<(DecodeJob Job, Judge Judge)> idle = [];

    /// <summary>A number of errors that keeps the engine busy.</summary>
    public int Appetite => 4 * engine.Slots * batchSize;

    /// <summary>How many candidates fail, the first <paramref name="most"/> of those, and how much trouble each candidate gave.</summary>
    public (int Count, Failure[] First, int[] Efforts) Failures(IReadOnlyList<int[]> candidates, int most, CancellationToken cancel)
    {
        var efforts = new int[candidates.Count];
        var found = new (int Count, List<Failure> First)[(candidates.Count + batchSize - 1) / batchSize];
        var onAllSlots = new ParallelOptions { MaxDegreeOfParallelism = engine.Slots, CancellationToken = cancel };
        Parallel.For(0, found.Length, onAllSlots, chunk =>
        {
            if (!idle.TryTake(out var tools))
                tools = (DecodeJob.Create(engine.Code, options, [errors], batchSize), new Judge(code, errors));
            tools.Job.Count = Math.Min(batchSize, candidates.Count - (chunk * batchSize));
            found[chunk] = Try(tools.Job, tools.Judge, shot => candidates[(chunk * batchSize) + shot], most, cancel);
            for (int shot = 0; shot < tools.Job.Count; shot++)
                efforts[(chunk * batchSize) + shot] = Effort(tools.Job.Batches[0].Outcomes[shot]);
            idle.Add(tools);
        });
        return (found.Sum(chunk => chunk.Count), [.. found.SelectMany(chunk => chunk.First).Take(most)], efforts);
    }

    private static int Effort(in Outcome outcome) => (2 * outcome.Rounds) + outcome.Flips;

    private (int, List<Failure>) Try(DecodeJob job, Judge judge, Func<int, int[]> errorOfShot, int most, CancellationToken cancel)
    {
        var (batch, map) = (job.Batches[0], code.SyndromeMap(errors));
        batch.Syndromes.FirstRows(job.Count).Clear();
        for (int shot = 0; shot < job.Count; shot++)
        {
            foreach (int qubit in errorOfShot(shot))
                map.Add(qubit, batch.Syndromes[shot]);
        }
        engine.Run(job, cancel);

        List<Failure> failures = [];
        int count = 0;
        var none = new ulong[Bits.WordsFor(code.Qubits)];
        for (int shot = 0; shot < job.Count; shot++)
        {
            var residual = batch.Corrections[shot];
            foreach (int qubit in errorOfShot(shot))
                Bits.Flip(residual, qubit);
            if (judge.Of(batch.Outcomes[shot].Status, residual, none) is not Verdict.Success and var verdict && ++count <= most)
                failures.Add(new(errorOfShot(shot), verdict, Bits.SupportArray(residual)));
        }
        return (count, failures);
    }
}
