namespace ActorDecoder.Simulation;

/// <summary>
/// Hands batches out to the lanes and takes their results in the order of the shots. What is counted is therefore
/// always the shots from 0 to some number, which is what makes a run resumable and independent of timing.
/// </summary>
internal sealed class Ledger(SamplingLoop simulation, Totals before, int batchSize, int lanes)
{
    // A slow batch lets the others run this many batches a lane ahead. Without a bound, results would pile up behind it.
    private const int Lookahead = 4;

    private readonly object gate = new();
    private readonly Dictionary<long, BatchResult> waiting = [];
    private readonly long maxErrors = simulation.MaxErrors ?? long.MaxValue;
    private long claimed = before.Shots, shots = before.Shots, errors = before.Errors;
    private Totals fresh;
    private bool closed;

    public bool IsComplete => Volatile.Read(ref shots) >= simulation.MaxShots || Volatile.Read(ref errors) >= maxErrors;

    /// <summary>How near the run is to either limit, from 0 to 1.</summary>
    public double Progress =>
        Math.Max((double)Volatile.Read(ref shots) / simulation.MaxShots, (double)Volatile.Read(ref errors) / maxErrors);

    public bool TryClaim(int size, out long first, out int count)
    {
        lock (gate)
        {
            while (!closed && claimed - shots >= (long)Lookahead * lanes * batchSize)
                Monitor.Wait(gate);
            (first, count) = (claimed, closed || IsComplete ? 0 : (int)Math.Min(size, simulation.MaxShots - claimed));
            claimed += count;
            return count > 0;
        }
    }

    public void Hand(long first, BatchResult result)
    {
        lock (gate)
        {
            waiting[first] = result;
            while (!closed && !IsComplete && waiting.Remove(shots, out var next))
            {
                var kept = next.UpTo(maxErrors - errors);
                foreach (var shot in next.Shots?.Take((int)kept.Shots) ?? [])
                    simulation.OnShot!(shot);
                fresh.Add(kept);
                (shots, errors) = (shots + kept.Shots, errors + kept.Errors);
            }
            closed |= IsComplete;
            Monitor.PulseAll(gate);
        }
    }

    /// <summary>Takes no more results, and frees the lanes that wait.</summary>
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
            (var taken, fresh) = (fresh, default);
            if (taken.Shots > 0)
                take(taken);
        }
    }
}
