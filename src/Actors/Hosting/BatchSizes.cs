namespace ActorDecoder.Actors;

/// <summary>
/// Chooses how many shots share each message. More shots share Akka's cost for a message; memory sets the limit.
/// </summary>
internal static class BatchSizes
{
    private const long MostBytesPerSlot = 2560L << 20, MostBytesOnRequest = 16L << 30;

    private static long Memory => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    /// <summary>The default, which leaves most of the machine to others.</summary>
    public static int ByDefault(DecoderSetup setup, int slots, double density) =>
        Within(Math.Min(MostBytesPerSlot, Memory / 8 / slots), setup.Decoder.MemoryOnActors(setup.Problem, density));

    /// <summary>How far a user can raise it.</summary>
    public static int OnRequest(DecoderSetup setup, int slots, double density)
    {
        var memory = setup.Decoder.MemoryOnActors(setup.Problem, density);
        return Math.Max(memory.ShotsAlwaysAllowed, Within(Math.Min(MostBytesOnRequest, Memory / 2 / slots), memory));
    }

    private static int Within(long bytes, ShotMemory memory) => (int)Math.Clamp(bytes / memory.BytesPerShot, 1, memory.MostShots);
}
