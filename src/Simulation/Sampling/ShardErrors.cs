using System.Runtime.InteropServices;

namespace ActorDecoder.Simulation;

/// <summary>An engine whose workers can draw the errors of their own vertices.</summary>
internal interface IRemoteDrawing
{
    /// <summary>Whether it takes jobs of this setup that have <see cref="DrawnShots"/> in place of syndromes.</summary>
    bool Draws(DecoderSetup setup);
}

/// <summary>The shots of a task from a number on.</summary>
internal sealed record DrawnShots(SimulationTask Task, long FirstShot) : ShotSource;

/// <summary>
/// The errors of a range of vertices in one batch at a time, and the corrections that those vertices find. A shot's random
/// numbers come in one sequence, which every range therefore runs through; it keeps the errors that its own vertices see.
/// Each qubit is corrected by one vertex, so the residuals of all ranges add up to error + correction.
/// </summary>
/// <param name="task">A task on a code with perfect syndromes, whose decoder has <see cref="IShardShots"/>.</param>
/// <param name="firstVertex">The first vertex of the range.</param>
/// <param name="endVertex">The vertex after its last.</param>
internal sealed class ShardErrors(SimulationTask task, int firstVertex, int endVertex)
{
    private readonly Dictionary<ErrorTypes, Half> halves = [];
    private readonly WordBuffer residual = new();

    // The syndromes and corrections of all types of error, and the errors themselves.
    private DecodeJob? whole;
    private BitMatrix[] errors = [];

    // The type of error that is being decoded: its part of the job, and its place among the types.
    private DecodeJob? job;
    private int type;

    public SimulationTask Task => task;

    /// <summary>Adds the results of <see cref="Residual"/> to the corrections of a job of one type of error.</summary>
    public static void AddResiduals(DecodeJob job, IReadOnlyList<Parcel> residuals)
    {
        var rows = job.Batches[0].Corrections;
        foreach (var parcel in residuals)
        {
            foreach (var (shot, index, bits) in parcel.Words.As<ResidualWord>())
                rows[shot][index] ^= bits;
        }
    }

    /// <summary>Draws a batch, and returns the vertices' inputs for one of its types of error.</summary>
    public IReadOnlyList<Parcel> Draw(ErrorTypes decoded, long firstShot, int shots)
    {
        if (whole is null || whole.Batches[0].Outcomes.Length < shots)
        {
            whole = DecodeJob.Create(task.Setup, shots);
            errors = [.. whole.Batches.Select(_ => new BitMatrix(shots, task.Code.Qubits))];
        }
        whole.Count = shots;
        whole.ClearResults();
        foreach (var (batch, error) in whole.Batches.Zip(errors))
        {
            batch.Syndromes.FirstRows(shots).Clear();
            error.FirstRows(shots).Clear();
        }
        (type, job) = whole.IndependentParts().Index().First(part => part.Item.Errors == decoded);

        var half = HalfOf(job);
        for (int row = 0; row < shots; row++)
        {
            var random = new SeededRandom(task.Seed, (ulong)(firstShot + row));
            half.Sampler.AddErrors(ref random, errors, whole.Batches, row);
        }
        return half.Shots.FirstInputs(job, firstVertex, endVertex);
    }

    /// <summary>Keeps what the vertices report of the batch's corrections.</summary>
    public void AddCorrections(IReadOnlyList<Parcel> parcels) => HalfOf(job!).Shots.AddCorrections(job!, parcels);

    /// <summary>Error + correction on the qubits that these vertices correct. It lasts until the next call.</summary>
    public ArraySegment<uint> Residual()
    {
        ulong[] own = HalfOf(job!).Corrected;
        residual.Clear();
        for (int shot = 0; shot < job!.Count; shot++)
        {
            var error = errors[type][shot];
            var correction = job.Batches[0].Corrections[shot];
            for (int index = 0; index < own.Length; index++)
            {
                ulong bits = (error[index] & own[index]) ^ correction[index];
                if (bits != 0)
                    residual.Write(new ResidualWord(shot, index, bits));
            }
        }
        return residual.Words;
    }

    private Half HalfOf(DecodeJob part)
    {
        if (halves.TryGetValue(part.Errors, out var known))
            return known;
        var shots = part.Setup.Decoder.ShardShots(part.Setup)
            ?? throw new EngineException($"{part.Setup.Decoder.Name} needs its syndromes at the coordinator");
        var sampler = new NoiseSampler(task.Code, task.Noise) { Wanted = shots.QubitsChecked(firstVertex, endVertex) };
        return halves[part.Errors] = new(shots, sampler, shots.QubitsCorrected(firstVertex, endVertex));
    }

    /// <summary>What stays the same from batch to batch for one type of error.</summary>
    private sealed record Half(IShardShots Shots, NoiseSampler Sampler, ulong[] Corrected);

    /// <summary>64 qubits of one shot's residual, of which some are set.</summary>
    [StructLayout(LayoutKind.Sequential)]
    private readonly record struct ResidualWord(int Shot, int Index, ulong Bits);
}
