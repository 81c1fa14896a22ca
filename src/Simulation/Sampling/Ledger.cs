namespace ActorDecoder.Simulation;

/// <summary>
/// Hands out ranges of shots, and takes their counts in the order of the shots. What is counted is therefore always the
/// shots from 0 to some number, which is what makes a run resumable and independent of timing. Safe for all threads.
/// </summary>
/// <param name="before">The totals of earlier runs.</param>
/// <param name="maxShots">The shots to reach, with those.</param>
/// <param name="maxErrors">The failures to reach, with those.</param>
/// <param name="mostWaiting">
/// The most finished ranges that may wait for an earlier one before no more are handed out. Without a bound they would pile
/// up behind a slow range.
/// </param>
internal sealed class Ledger(Totals before, long maxShots, long maxErrors, int mostWaiting)
{
    private readonly object gate = new();
    private readonly Dictionary<long, ShotCounts> waiting = [];
    private long claimed = before.Shots, shots = before.Shots, errors = before.Errors, waitingErrors;
    private Totals unsaved;
    private bool closed;

    /// <summary>Gets each shot that counts, in order and one at a time, if the counts carry them.</summary>
    public Action<ShotRecord>? OnShot { get; init; }

    /// <summary>Gets the number of each failed shot that counts, in order and one at a time, if the counts list them.</summary>
    public Action<long, CountedFailure>? OnFailure { get; init; }

    public bool IsComplete => Volatile.Read(ref shots) >= maxShots || Volatile.Read(ref errors) >= maxErrors;

    /// <summary>How near the run is to either limit, from 0 to 1.</summary>
    public double Progress =>
        Math.Max((double)Volatile.Read(ref shots) / maxShots, (double)Volatile.Read(ref errors) / maxErrors);

    /// <summary>The shots that nobody has claimed yet.</summary>
    public long Unclaimed => maxShots - Volatile.Read(ref claimed);

    // Once the ranges handed in hold enough failures, the run ends within those that are already claimed.
    private bool NeedsNoMore => closed || claimed >= maxShots || errors + waitingErrors >= maxErrors;

    /// <summary>Claims the next shots, up to <paramref name="size"/>. After a no, a later hand-in may free more.</summary>
    public bool TryClaim(int size, out ShotRange range)
    {
        lock (gate)
        {
            int count = NeedsNoMore || waiting.Count >= mostWaiting ? 0 : (int)Math.Min(size, maxShots - claimed);
            range = new(claimed, count, maxErrors - errors);
            claimed += count;
            return count > 0;
        }
    }

    /// <summary>Claims the next shots, and waits while too many ranges wait. A no is final.</summary>
    public bool WaitAndClaim(int size, out ShotRange range)
    {
        lock (gate)
        {
            while (!NeedsNoMore && waiting.Count >= mostWaiting)
                Monitor.Wait(gate);
            return TryClaim(size, out range);
        }
    }

    /// <summary>Takes the counts of a claimed range, in any order. Those of a range that it already has are dropped.</summary>
    public void Hand(ShotRange range, ShotCounts counts)
    {
        lock (gate)
        {
            if (closed || range.First < shots || !waiting.TryAdd(range.First, counts))
                return;
            waitingErrors += counts.Sum.Errors;
            while (!IsComplete && waiting.Remove(shots, out var next))
                CountNext(next);
            closed = IsComplete;
            Monitor.PulseAll(gate);
        }
    }

    /// <summary>Takes no more counts, and frees the threads that wait.</summary>
    public void Close()
    {
        lock (gate)
        {
            closed = true;
            Monitor.PulseAll(gate);
        }
    }

    /// <summary>Passes on the shots counted since the last time, if any, while no more can be counted.</summary>
    public void Drain(Action<Totals> take)
    {
        lock (gate)
        {
            var taken = unsaved;
            unsaved = default;
            if (taken.Shots > 0)
                take(taken);
        }
    }

    private void CountNext(ShotCounts counts)
    {
        var kept = counts.UpTo(maxErrors - errors);
        foreach (var shot in counts.Shots.Take((int)kept.Shots))
            OnShot?.Invoke(shot);
        foreach (var failure in counts.Failures.Take((int)kept.Errors))
            OnFailure?.Invoke(shots + failure.UpToHere.Shots - 1, failure);
        unsaved.Add(kept);
        waitingErrors -= counts.Sum.Errors;
        shots += kept.Shots;
        errors += kept.Errors;
    }
}
