namespace ActorDecoder.Simulation;

/// <summary>
/// Chooses the size of one thread's next batch. Nothing is saved until a batch ends, and at an engine's own size that can take
/// minutes: on a large code, with many cycles, or with a slow decoder. So batches double while quick, and halve while slow.
/// </summary>
/// <remarks>
/// Messages can cost the same for few shots as for many. A small batch is then slow too, and would waste most of the time.
/// So wherever a batch takes hardly longer than one of half its size, it keeps growing, and never halves to that size again.
/// </remarks>
/// <param name="task">The task.</param>
/// <param name="most">The size to grow to.</param>
internal sealed class BatchPacer(SimulationTask task, int most)
{
    private const double QuickSeconds = 1.5, SlowSeconds = 3.5;

    // Twice the shots are nearly free if they take less than this many times as long.
    private const double FreeGrowth = 1.4;

    // The qubits, over all shots, that the quickest decoders get through in about a second on actors.
    private const int FirstQubits = 120_000_000;

    // The same for the faults of a model, whose shots take many more rounds.
    private const int FirstFaults = 2_000_000;

    private (int Size, double Seconds)? before;
    private int least = 1;

    public int Size { get; private set; } = FirstSize(task, most);

    /// <summary>Takes the time of a batch of <see cref="Size"/> shots.</summary>
    public void Took(TimeSpan time)
    {
        double seconds = time.TotalSeconds;

        // The second batch always has another size than the first, to find out what the size costs.
        bool grow = seconds < QuickSeconds || (before is null && (seconds <= SlowSeconds || Size == 1));
        if (!grow && before is var (otherSize, otherSeconds) && otherSize != Size)
        {
            grow = otherSize < Size ? seconds < FreeGrowth * otherSeconds : otherSeconds < FreeGrowth * seconds;
            if (grow)
                least = Math.Max(Size, otherSize);
        }

        before = (Size, seconds);
        if (grow)
            Size = Math.Min(2 * Size, most);
        else if (seconds > SlowSeconds)
            Size = Math.Max(Size / 2, least);
    }

    private static int FirstSize(SimulationTask task, int most)
    {
        var problem = task.Setup.Problem;
        int shots = (problem is ModelProblem ? FirstFaults : FirstQubits) / Math.Max(1, problem.CorrectionBits);
        return Math.Max(1, Math.Min(most, shots) / task.Experiment.DecodesPerShot / task.Setup.Decoder.RelativeTime);
    }
}
