namespace ActorDecoder.Actors;

/// <summary>Chooses how many shots share each message. More shots spread Akka's cost per message; memory sets the limit.</summary>
internal static class BatchSizes
{
    private const long MostBytesPerLane = 2560L << 20, MostBytesOnRequest = 16L << 30;

    // Any more, and each step's report would land on the large object heap.
    private const int MostShots = 3500;

    private static long Memory => GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;

    /// <summary>The default, which leaves most of the machine to others.</summary>
    public static int ForActors(QuantumCode code, DecoderOptions options, int lanes, double density) =>
        Within(Math.Min(MostBytesPerLane, Memory / 8 / lanes), code, options, density);

    /// <summary>How far a user can raise it.</summary>
    public static int OnRequest(QuantumCode code, DecoderOptions options, int lanes, double density) =>
        Within(Math.Min(MostBytesOnRequest, Memory / 2 / lanes), code, options, density);

    private static int Within(long budget, QuantumCode code, DecoderOptions options, double density)
    {
        // Measured bytes for each qubit and shot: errors and corrections, words in flight, and what the vertices keep.
        var (bytes, most) = options.Decoder switch
        {
            DecoderKind.Soft => (128, 512),
            DecoderKind.Sequential => (16, MostShots),
            _ => (Math.Min(3, 0.5 + (60 * density)), MostShots),
        };
        return (int)Math.Clamp(budget / (bytes * code.Qubits), 1, most);
    }
}
