using System.Collections.Concurrent;

namespace ActorDecoder;

/// <summary>Runs the vertices' rules over plain arrays, with whole shots on each thread. It sends and counts no messages.</summary>
/// <param name="code">The code to decode.</param>
/// <param name="threads">The most threads to use; one for each core by default.</param>
public sealed class DirectEngine(QuantumCode code, int? threads = null) : Engine(code, threads)
{
    private const int KeptSetups = 8;

    // A decoder holds scratch space and warm caches, so a thread borrows one for a job and hands it back.
    private readonly ConcurrentDictionary<(DecoderOptions, ErrorType?), ConcurrentBag<IBatchDecoder>> idle = new();

    internal override bool SendsMessages => false;

    // Syndromes, errors and corrections of one job should stay in a core's own cache.
    internal override int BatchSize(DecoderOptions options, double density) =>
        Math.Clamp(2_000_000 / Code.Qubits, 1, options.UsesPriors ? 256 : 4096);

    private protected override void RunPart(DecodeJob job, CancellationToken cancel)
    {
        if (idle.Count > KeptSetups)
            idle.Clear();
        var pool = idle.GetOrAdd((job.Options, job.Errors), _ => []);
        if (!pool.TryTake(out var decoder))
            decoder = Decoders.Direct(Code.Layout, job);
        decoder.Decode(job, cancel);
        pool.Add(decoder);
    }
}
