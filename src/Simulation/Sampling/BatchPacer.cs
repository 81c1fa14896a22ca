namespace ActorDecoder.Simulation;

/// <summary>
/// Chooses the size of one thread's next batch. Nothing is saved until a batch ends, and at an engine's own size that can take
/// minutes: on a large code, with many cycles, or with a slow decoder. So batches start small, and grow while they are quick.
/// </summary>
/// <param name="task">The task.</param>
/// <param name="most">The size to grow to.</param>
internal sealed class BatchPacer(SimulationTask task, int most)
{
    // A batch doubles below the first time, and halves above the second.
    private const double QuickSeconds = 1, SlowSeconds = 3;

    // A doubling that takes less than this factor more time is nearly free.
    private const double FreeGrowth = 1.3;

    // The qubits of all shots in a first batch of the quickest decoders: well under a second on the slowest engine.
    private const int FirstQubits = 10_000_000;

    // The same for a model, whose shots take many more rounds.
    private const int FirstFaults = 500_000;

    // The time of the batch before, if it was half as large; infinite before the first, and otherwise 0.
    private double halfSizeSeconds = double.PositiveInfinity;

    // The largest size that took hardly longer than half of it. Smaller batches would not end sooner.
    private int least = 1;

    public int Size { get; private set; } = FirstSize(task, most);

    /// <summary>Takes the time of a batch of <see cref="Size"/> shots.</summary>
    public void Took(TimeSpan time)
    {
        // Where messages cost the same for few shots as for many, a small batch is slow too, and holding it would be ruinous.
        double seconds = time.TotalSeconds;
        bool grewForFree = seconds < FreeGrowth * halfSizeSeconds;
        if (grewForFree && seconds >= QuickSeconds && double.IsFinite(halfSizeSeconds))
            least = Size;

        halfSizeSeconds = 0;
        if (Size < most && (seconds < QuickSeconds || grewForFree))
        {
            halfSizeSeconds = seconds;
            Size = Math.Min(2 * Size, most);
        }
        else if (seconds > SlowSeconds)
        {
            Size = Math.Max(Size / 2, least);
        }
    }

    private static int FirstSize(SimulationTask task, int most)
    {
        var problem = task.Setup.Problem;
        int shots = (problem is ModelProblem ? FirstFaults : FirstQubits) / Math.Max(1, problem.CorrectionBits);
        return Math.Max(1, Math.Min(most, shots) / task.Experiment.DecodesPerShot / task.Setup.Decoder.RelativeTime);
    }
}
