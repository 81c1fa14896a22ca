namespace ActorDecoder.Simulation;

/// <summary>
/// How the shots of one task are sampled, decoded and judged. Immutable, so all threads share one. A shot's result must
/// depend only on the task and the shot's number: resuming, clusters and replays all rest on that.
/// </summary>
internal abstract class Experiment
{
    /// <summary>How often the decoder runs for each shot.</summary>
    public virtual int DecodesPerShot => 1;

    /// <summary>Makes one thread's memory for batches of up to <paramref name="capacity"/> shots.</summary>
    /// <param name="capacity">The most shots in a batch.</param>
    /// <param name="keepMismatch">Whether <see cref="ExperimentBatch.Mismatch"/> will be called.</param>
    public abstract ExperimentBatch CreateBatch(int capacity, bool keepMismatch);

    /// <summary>Draws one shot again, without decoding it.</summary>
    public abstract SampledShot Rebuild(long shot);
}

/// <summary>What the noise did in one shot, and what a decoder saw of it, in the user's order of qubits and checks.</summary>
/// <param name="Errors">
/// The qubits in error, ascending: a list for each of the noise's types of error, or for each cycle if it has cycles.
/// </param>
/// <param name="Syndromes">
/// The checks that fired, in the same way. With cycles they are those that changed since the cycle before, and the last list
/// belongs to the noiseless cycle.
/// </param>
internal sealed record SampledShot(int[][] Errors, int[][] Syndromes);

/// <summary>One thread's memory for an experiment. Each run leaves a row of results for each shot.</summary>
internal abstract class ExperimentBatch(int capacity)
{
    public Verdict[] Verdicts { get; } = new Verdict[capacity];

    /// <summary>The qubits hit or the faults that happened, summed over any cycles.</summary>
    public int[] ErrorWeights { get; } = new int[capacity];

    /// <summary>The decoder's effort, summed over both types of error or all cycles.</summary>
    public abstract Outcome[] Outcomes { get; }

    /// <summary>The stripped weight that the last noisy cycle leaves, or null where the experiment has no such thing.</summary>
    public virtual int[]? ResidualWeights => null;

    /// <summary>Samples, decodes and judges the shots from <paramref name="first"/> on.</summary>
    /// <param name="first">The number of the first shot.</param>
    /// <param name="count">The number of shots.</param>
    /// <param name="decode">Runs a job on the engine.</param>
    public abstract void Run(long first, int count, Action<DecodeJob> decode);

    /// <summary>For each type of error, |Z| at the start and after each round of the last decode.</summary>
    public virtual int[][] Mismatch(int row) => [];
}
