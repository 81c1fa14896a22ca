namespace ActorDecoder;

/// <summary>Runs decoders on one code. Every engine gives the same corrections. Safe to call from several threads.</summary>
public abstract class Engine : IDisposable
{
    /// <summary>The share of qubits in error to plan for where the errors are not known.</summary>
    internal const double UnknownDensity = 1;

    private static readonly DecoderOptions Defaults = new();
    private bool disposed;

    private protected Engine(QuantumCode code, int? threads)
    {
        if (threads is < 1 or > Limits.Threads)
            throw new InputException($"the number of threads is {threads}; it must be from 1 to {Limits.Threads}");
        (Code, Threads) = (code, threads ?? Math.Min(Environment.ProcessorCount, Limits.Threads));
    }

    /// <summary>The code that it decodes.</summary>
    public QuantumCode Code { get; }

    internal int Threads { get; }

    /// <summary>How many calls of <see cref="Run"/> at a time keep the engine busy.</summary>
    internal virtual int Lanes => Threads;

    /// <summary>Whether outcomes carry counts of messages.</summary>
    internal abstract bool SendsMessages { get; }

    /// <summary>Decodes one syndrome.</summary>
    /// <param name="errors">The type of error to correct.</param>
    /// <param name="syndrome">One bit for each row of <c>hz</c> for X errors, or of <c>hx</c> for Z errors.</param>
    /// <param name="options">The decoder; the paper's parallel one by default.</param>
    /// <exception cref="InputException">A syndrome has the wrong length, or the options do not suit the code or the engine.</exception>
    /// <exception cref="EngineException">A vertex or the cluster failed.</exception>
    public DecodeResult Decode(ErrorType errors, bool[] syndrome, DecoderOptions? options = null) =>
        DecodeBatch(errors, [syndrome], options)[0];

    /// <summary>Decodes many syndromes on all threads, which is much faster than one at a time.</summary>
    /// <param name="errors">The type of error to correct.</param>
    /// <param name="syndromes">For each shot, one bit for each row of the check matrix.</param>
    /// <param name="options">The decoder; the paper's parallel one by default.</param>
    /// <inheritdoc cref="Decode" path="/exception"/>
    public IReadOnlyList<DecodeResult> DecodeBatch(ErrorType errors, IReadOnlyList<bool[]> syndromes, DecoderOptions? options = null) =>
        DecodeAll([errors], [syndromes], options ?? Defaults)[0];

    /// <summary>
    /// Decodes both syndromes of each shot. The soft decoder does so jointly, and reports its effort in the X result.
    /// </summary>
    /// <param name="syndromes">For each shot, the syndrome of its X errors (rows of <c>hz</c>) and of its Z errors (rows of <c>hx</c>).</param>
    /// <param name="options">The decoder; the paper's parallel one by default.</param>
    /// <inheritdoc cref="Decode" path="/exception"/>
    public IReadOnlyList<(DecodeResult X, DecodeResult Z)> DecodeBoth(IReadOnlyList<(bool[] X, bool[] Z)> syndromes, DecoderOptions? options = null)
    {
        var halves = DecodeAll(
            [ErrorType.X, ErrorType.Z], [[.. syndromes.Select(shot => shot.X)], [.. syndromes.Select(shot => shot.Z)]], options ?? Defaults);
        return [.. halves[0].Zip(halves[1])];
    }

    /// <summary>Stops the engine's threads and actors.</summary>
    public void Dispose()
    {
        if (!Interlocked.Exchange(ref disposed, true))
            Stop();
        GC.SuppressFinalize(this);
    }

    /// <summary>Refuses options that this engine cannot run on its code. Call it before anything is written.</summary>
    internal void Check(DecoderOptions options)
    {
        options.Check(Code);
        if (SendsMessages && options.Decoder == DecoderKind.BpOsd)
            throw new InputException("BP+OSD works on the whole check matrix, not at the vertices, so it needs the direct engine");
        Decoders.Check(Code.Layout, options);
    }

    /// <summary>The shots per job at which the engine runs well and stays within memory.</summary>
    /// <param name="options">The decoder.</param>
    /// <param name="density">The share of the qubits that are in error.</param>
    internal abstract int BatchSize(DecoderOptions options, double density);

    /// <summary>The shots per job that the engine has room for, if a user asks for more than <see cref="BatchSize"/>.</summary>
    internal virtual int BatchRoom(DecoderOptions options, double density) => BatchSize(options, density);

    /// <summary>
    /// Fills in the job's corrections and outcomes, and returns when that is done.
    /// Its options must have passed <see cref="Check"/>.
    /// </summary>
    internal void Run(DecodeJob job, CancellationToken cancel = default)
    {
        ObjectDisposedException.ThrowIf(disposed, this);
        job.ClearResults();
        if (job.Count == 0)
            return;
        foreach (var part in job.IndependentParts())
            RunPart(part, cancel);
    }

    /// <summary>Runs a job of one type of error, or of both if the decoder is a joint one.</summary>
    private protected abstract void RunPart(DecodeJob job, CancellationToken cancel);

    private protected virtual void Stop()
    {
    }

    private DecodeResult[][] DecodeAll(ErrorType[] types, IReadOnlyList<bool[]>[] syndromes, DecoderOptions options)
    {
        Check(options);
        int shots = syndromes[0].Count, size = Math.Clamp((shots + Lanes - 1) / Lanes, 1, BatchSize(options, UnknownDensity));
        DecodeResult[][] results = [.. types.Select(_ => new DecodeResult[shots])];
        void DecodeChunk(int chunk)
        {
            int first = chunk * size, count = Math.Min(size, shots - first);
            var job = DecodeJob.Create(Code, options, types, count, keepMismatch: true);
            var orders = job.Batches.Select(batch => new UserShots(Code, batch)).ToArray();
            for (int half = 0; half < types.Length; half++)
            {
                for (int shot = 0; shot < count; shot++)
                    orders[half].SetSyndrome(shot, syndromes[half][first + shot]);
            }
            Run(job);
            for (int half = 0; half < types.Length; half++)
            {
                for (int shot = 0; shot < count; shot++)
                    results[half][first + shot] = orders[half].Result(shot);
            }
        }

        try
        {
            Parallel.For(0, (shots + size - 1) / size, new ParallelOptions { MaxDegreeOfParallelism = Lanes }, DecodeChunk);
        }
        catch (AggregateException e)
        {
            System.Runtime.ExceptionServices.ExceptionDispatchInfo.Throw(e.InnerExceptions[0]);
        }
        return results;
    }
}
