namespace ActorDecoder;

/// <summary>
/// All that fixes the result of every shot of a simulation. The engine, the threads and the batch size are no part of it.
/// Immutable and safe to share.
/// </summary>
public sealed class SimulationTask
{
    private readonly Lazy<TaskIdentity> identity;
    private readonly Lazy<Experiment> experiment;

    /// <summary>A task on a code.</summary>
    /// <param name="code">The code.</param>
    /// <param name="noise">The noise.</param>
    /// <param name="options">The decoder. If it needs priors and has none, it gets those of the noise.</param>
    /// <param name="seed">The seed of the errors.</param>
    /// <exception cref="InputException">The noise was made for a code of another size.</exception>
    public SimulationTask(QuantumCode code, Noise noise, DecoderOptions options, ulong seed)
    {
        if (noise.PerQubit?.Qubits is { } qubits && qubits != code.Qubits)
            throw new InputException($"the noise is for {qubits} qubits, but {code.Name} has {code.Qubits}");
        Code = code;
        Noise = noise.Kind == NoiseKind.Weight ? Noise.OfWeight(noise.Weight, code) : noise;
        Seed = seed;
        HasOwnPriors = options.Entry.NeedsPriors && options.Priors is not null;
        Options = options.Entry.NeedsPriors && options.Priors is null ? options with { Priors = Noise.Priors } : options;
        identity = new(() => TaskIdentity.Of(this));
        experiment = new(() => NoiseModels.Of(noise.Kind).CreateExperiment(this));
    }

    /// <summary>The hash that tells this task from every other, and that a stats file has as its <c>strong_id</c>.</summary>
    public string StrongId => Identity.StrongId;

    internal QuantumCode Code { get; }

    internal Noise Noise { get; }

    internal DecoderOptions Options { get; }

    /// <summary>Whether the decoder's priors were given, and so may differ from those of the noise.</summary>
    internal bool HasOwnPriors { get; }

    internal ulong Seed { get; }

    internal TaskIdentity Identity => identity.Value;

    internal Experiment Experiment => experiment.Value;

    /// <summary>What the noise did in one shot. It is the same in every run of this task, wherever the shot ran.</summary>
    internal SampledShot Rebuild(long shot) => Experiment.Rebuild(shot);

    /// <summary>
    /// One shot's error, as a vector in the layout's order for each of <see cref="Noise.Types"/>; the first cycle's, if it
    /// has many.
    /// </summary>
    internal ulong[][] Error(long shot)
    {
        var random = new SeededRandom(Seed, (ulong)shot);
        return new NoiseSampler(Code, Noise).Draw(ref random);
    }
}
