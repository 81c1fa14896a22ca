namespace ActorDecoder.Simulation;

/// <summary>All that fixes the result of every shot. The engine, the threads and the batch size are no part of it.</summary>
internal sealed class SimulationTask
{
    /// <param name="code">The code.</param>
    /// <param name="noise">The noise.</param>
    /// <param name="options">The decoder. If it needs priors and has none, it gets those of the noise.</param>
    /// <param name="seed">The seed of the errors.</param>
    public SimulationTask(QuantumCode code, Noise noise, DecoderOptions options, ulong seed)
    {
        (Code, Noise, Seed, Sampler) = (code, noise, seed, new NoiseSampler(code, noise));
        Options = options.UsesPriors && options.Priors is null ? options with { Priors = noise.Priors } : options;
    }

    public QuantumCode Code { get; }

    public Noise Noise { get; }

    public DecoderOptions Options { get; }

    public ulong Seed { get; }

    public NoiseSampler Sampler { get; }

    /// <summary>
    /// One shot's error, as a vector in the layout's order for each of <see cref="Noise.Types"/>; the first cycle's, if it
    /// has many.
    /// </summary>
    public ulong[][] Error(long shot)
    {
        BitMatrix[] errors = [.. Noise.Types.Select(_ => new BitMatrix(1, Code.Qubits))];
        var random = new SeededRandom(Seed, (ulong)shot);
        Sampler.AddErrors(ref random, errors, DecodeJob.Create(Code, Options, Noise.Types, 1).Batches, 0);
        return [.. errors.Select(error => error[0].ToArray())];
    }
}

/// <summary>One judged shot.</summary>
/// <param name="Shot">Its number, from 0.</param>
/// <param name="ErrorWeight">The qubits hit, summed over any cycles.</param>
/// <param name="Outcome">The decoder's effort, summed over both halves or all cycles.</param>
/// <param name="Verdict">Whether it succeeded.</param>
/// <param name="Mismatch">For each of <see cref="Noise.Types"/>, |Z| at the start and after each round, in the last cycle.</param>
internal sealed record ShotRecord(long Shot, int ErrorWeight, Outcome Outcome, Verdict Verdict, int[][] Mismatch);
