namespace ActorDecoder.Actors;

/// <summary>The signs of life of one worker.</summary>
internal sealed class WorkerHealth
{
    /// <summary>The time since its last bytes came.</summary>
    public TimeSpan Silent { get; set; }

    /// <summary>For how long some other node has not been able to reach it.</summary>
    public TimeSpan Unreachable { get; set; }

    /// <summary>The most that either may be.</summary>
    public TimeSpan Allowed { get; set; }

    /// <summary>Until when the last word of another worker holds, that it hears nothing from this one.</summary>
    public TimeSpan MissedUntil { get; set; }

    /// <summary>Whether it has been heard lately.</summary>
    public bool IsHeard => Silent < Allowed / 2;

    /// <param name="passed">The time since the last update.</param>
    /// <param name="wasHeard">Whether any bytes came from it in that time.</param>
    /// <param name="isMissed">Whether another worker hears nothing on their link.</param>
    /// <param name="isUnreachable">
    /// Whether Akka.Cluster has it as unreachable. That news spreads by gossip, and so does its end, so it counts for less.
    /// </param>
    public void Update(TimeSpan passed, bool wasHeard, bool isMissed, bool isUnreachable)
    {
        Silent = wasHeard ? TimeSpan.Zero : Silent + passed;
        if (isMissed)
            Unreachable += passed;
        else if (isUnreachable)
            Unreachable += passed / LossDetector.LastResortFactor;
        else
            Unreachable = TimeSpan.Zero;
    }
}

/// <summary>
/// Decides which workers count as lost. A closed connection needs no deciding: this is for those that freeze or are cut off.
/// </summary>
internal static class LossDetector
{
    /// <summary>
    /// A node that nobody could replace is given this many times as long: the last workers, and the coordinator.
    /// </summary>
    public const int LastResortFactor = 4;

    /// <summary>How often a node sends a heartbeat on each link, work or no work.</summary>
    public static readonly TimeSpan HeartbeatInterval = TimeSpan.FromMilliseconds(500);

    /// <summary>How long a worker waits for a sign of life from another before it tells the coordinator.</summary>
    public static readonly TimeSpan PeerSilence = TimeSpan.FromSeconds(2);

    private const double VerticesPerSecondOfPause = 100_000, VerticesPerSecondOfPauseAtStart = 10_000;

    /// <summary>
    /// How long a worker may be silent. A full garbage collection stops it for a time that grows with its actors, and there are
    /// many collections while those start.
    /// </summary>
    public static TimeSpan Allowance(TimeSpan silence, int vertices, bool starting) =>
        silence + TimeSpan.FromSeconds(vertices / (starting ? VerticesPerSecondOfPauseAtStart : VerticesPerSecondOfPause));

    /// <summary>Those to drop now, each with the cause.</summary>
    public static (WorkerHealth Worker, string Cause)[] Lost(IReadOnlyList<WorkerHealth> workers)
    {
        if (!workers.All(worker => worker.IsHeard))
        {
            // The others find a silent worker unreachable, and when it wakes it finds them so. That says nothing new.
            ForgetUnreachable(workers);
            int factor = workers.Any(worker => worker.IsHeard) ? 1 : LastResortFactor;
            return
            [
                .. workers
                    .Where(worker => worker.Silent > worker.Allowed * factor)
                    .Select(worker => (worker, $"silent for {worker.Silent.TotalSeconds:F0} s")),
            ];
        }

        // A cut between two workers marks both, and dropping either heals it.
        if (workers.Count < 2 || workers.LastOrDefault(worker => worker.Unreachable > worker.Allowed) is not { } cutOff)
            return [];
        ForgetUnreachable(workers);
        return [(cutOff, "cut off from another worker")];
    }

    private static void ForgetUnreachable(IReadOnlyList<WorkerHealth> workers)
    {
        foreach (var worker in workers)
            worker.Unreachable = TimeSpan.Zero;
    }
}
