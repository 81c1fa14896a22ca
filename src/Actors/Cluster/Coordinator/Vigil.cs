namespace ActorDecoder.Actors;

/// <summary>The signs of life of one worker.</summary>
internal sealed class Signs
{
    /// <summary>Since its last frame.</summary>
    public TimeSpan Silent { get; set; }

    /// <summary>For how long Akka.Cluster has had it as unreachable from some node.</summary>
    public TimeSpan Unreachable { get; set; }

    /// <summary>The most that either may be.</summary>
    public TimeSpan Allowed { get; set; }
}

/// <summary>
/// Decides which workers count as lost. A closed connection needs no deciding: this is for those that freeze or are cut off.
/// </summary>
internal static class Vigil
{
    /// <summary>How often every node sends a frame to each other, work or no work.</summary>
    public static readonly TimeSpan PulseInterval = TimeSpan.FromMilliseconds(500);

    /// <summary>
    /// A node that nobody could replace is given this many times as long: the last workers, and the coordinator.
    /// </summary>
    public const int LastResortFactor = 4;

    private const double VerticesPerSecondOfPause = 100_000, VerticesPerSecondOfPauseAtStart = 10_000;

    /// <summary>
    /// A full garbage collection stops a worker for a time that grows with its actors, and they come thick while those start.
    /// </summary>
    public static TimeSpan Allowance(TimeSpan silence, int vertices, bool starting) =>
        silence + TimeSpan.FromSeconds(vertices / (starting ? VerticesPerSecondOfPauseAtStart : VerticesPerSecondOfPause));

    /// <summary>Those to drop now, each with the cause.</summary>
    public static (Signs Worker, string Cause)[] Lost(IReadOnlyList<Signs> workers)
    {
        static bool IsHeard(Signs signs) => signs.Silent < signs.Allowed / 2;
        if (!workers.All(IsHeard))
        {
            // The others find a silent worker unreachable, and when it wakes it finds them so. That says nothing new.
            foreach (var signs in workers)
                signs.Unreachable = TimeSpan.Zero;
            int factor = workers.Any(IsHeard) ? 1 : LastResortFactor;
            return [.. workers.Where(signs => signs.Silent > signs.Allowed * factor)
                .Select(signs => (signs, $"silent for {signs.Silent.TotalSeconds:F0} s"))];
        }

        // A cut between two workers marks both, and dropping either heals it.
        if (workers.Count < 2 || workers.LastOrDefault(signs => signs.Unreachable > signs.Allowed) is not { } cutOff)
            return [];
        foreach (var signs in workers)
            signs.Unreachable = TimeSpan.Zero;
        return [(cutOff, "cut off from another worker")];
    }
}
