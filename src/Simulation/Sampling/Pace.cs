namespace ActorDecoder.Simulation;

/// <summary>
/// The size of a lane's next batch. An engine's own size suits one quick decode for each shot; with many cycles or a slow
/// decoder it could take minutes, in which nothing is saved. Such tasks start smaller, and grow while that is quick or pays.
/// </summary>
/// <param name="task">The task.</param>
/// <param name="most">The size to grow to.</param>
internal sealed class Pace(SimulationTask task, int most)
{
    private const double QuickSeconds = 0.5, Saving = 0.75;

    // The time per shot before the last growth; 0 if the last batch brought none.
    private double before = double.PositiveInfinity;

    public int Size { get; private set; } = Math.Max(1, most / (task.Noise.Cycles + 1) / (task.Options.Decoder switch
    {
        DecoderKind.BpOsd => 64,
        DecoderKind.Soft or DecoderKind.Sequential => 4,
        _ => 1,
    }));

    /// <summary>Takes the time of a batch of <see cref="Size"/> shots.</summary>
    public void Took(TimeSpan time)
    {
        // Where messages cost the same for few shots as for many, a small batch is slow too, and holding it would be ruinous.
        double perShot = time.TotalSeconds / Size;
        bool grow = time.TotalSeconds < QuickSeconds || perShot < Saving * before;
        (Size, before) = grow ? (Math.Min(2 * Size, most), perShot) : (Size, 0);
    }
}
