namespace ActorDecoder.Actors;

/// <summary>Chooses how many shots share each message. More shots spread Akka's cost per message; memory sets the limit.</summary>
internal static class BatchSizes
{
    private const long MostBytesPerLane = 1536L << 20;

    // Any more, and each step's report would land on the large object heap.
    private const int MostShots = 3500;

    public static int ForActors(QuantumCode code, DecoderOptions options, int lanes)
    {
        // Bytes for each qubit and shot, when every view is active: words in flight, and what the vertices keep.
        var (bytes, most) = options.Decoder switch
        {
            DecoderKind.Soft => (128, 512),
            DecoderKind.Sequential => (16, MostShots),
            _ => (3, MostShots),
        };
        long budget = Math.Min(MostBytesPerLane, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 8 / lanes);
        return (int)Math.Clamp(budget / ((long)bytes * code.Qubits), 1, most);
    }
}
