namespace ActorDecoder.Runner;

/// <summary>The engines of one code: the one that the user chose, and a direct one for BP+OSD, which has no vertices.</summary>
/// <param name="code">The code.</param>
/// <param name="start">Starts the chosen engine.</param>
/// <param name="threads">The value of --threads.</param>
/// <param name="batch">The value of --batch.</param>
/// <param name="terminal">Where to say that BP+OSD leaves the chosen engine, or null if that is the direct one.</param>
internal sealed class Engines(QuantumCode code, Func<Engine> start, int? threads, int? batch, Terminal? terminal) : IDisposable
{
    private Engine? chosen;
    private DirectEngine? direct;

    /// <summary>Refuses options that do not suit a code, without starting an engine.</summary>
    public static void Check(QuantumCode code, DecoderOptions options)
    {
        using var engine = new DirectEngine(code);
        engine.Check(options);
    }

    /// <summary>The engine that runs these options, which it has checked.</summary>
    public Engine For(DecoderOptions options)
    {
        Check(code, options);
        if (options.Decoder == DecoderKind.BpOsd && direct is null)
            terminal?.Note("bposd runs on the direct engine in this process, and counts no messages.");
        var engine = options.Decoder == DecoderKind.BpOsd ? direct ??= new DirectEngine(code, threads) : chosen ??= start();
        engine.Check(options);
        return engine;
    }

    /// <summary>The shots per job: --batch as far as memory allows, or else the engine's own choice.</summary>
    public int BatchSize(DecoderOptions options, double density = Engine.UnknownDensity)
    {
        var engine = For(options);
        if (batch is not { } given)
            return Math.Min(engine.BatchSize(options, density), Limits.BatchShots);

        // A soft vertex keeps a word for every square of every shot, so a batch of the usual limit would take tens of gigabytes.
        int qubits = engine.SendsMessages && options.Decoder == DecoderKind.Soft ? Limits.SoftBatchQubits : Limits.BatchQubits;
        return Math.Min(Math.Min(given, Limits.BatchShots), Math.Max(engine.BatchRoom(options, density), qubits / code.Qubits));
    }

    public void Dispose()
    {
        chosen?.Dispose();
        direct?.Dispose();
    }
}
