namespace ActorDecoder.Actors;

/// <summary>Chooses how many shots share each message. More shots spread Akka's cost per message; memory sets the limit.</summary>
internal static class BatchSizes
{
    private const long MostBytesPerLane = 2560L << 20;

    // Any more, and each step's report would land on the large object heap.
    private const int MostShots = 3500;

    public static int ForActors(QuantumCode code, DecoderOptions options, int lanes, double density)
    {
        // Measured bytes for each qubit and shot: errors and corrections, words in flight, and what the vertices keep.
        var (bytes, most) = options.Decoder switch
        {
            DecoderKind.Soft => (128, 512),
            DecoderKind.Sequential => (16, MostShots),
            _ => (Math.Min(3, 0.5 + (60 * density)), MostShots),
        };
        long budget = Math.Min(MostBytesPerLane, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 8 / lanes);
        return (int)Math.Clamp(budget / (bytes * code.Qubits), 1, most);
    }
}
