namespace ActorDecoder.Actors;

/// <summary>
/// Decides which worker counts which shots of one simulation. A worker asks for as many as it gets through in about half a
/// second, so a slow one takes less. Counts depend only on the shots' numbers, so a range can be given out twice, and
/// whichever answer comes first is taken. That happens when its worker is lost, is late, or is the last one at work.
/// </summary>
/// <param name="ledger">Gives out new ranges, and takes their counts.</param>
/// <param name="give">Sends a range to the worker with a number.</param>
/// <param name="clock">Tells the time.</param>
internal sealed class RangeDealer(Ledger ledger, Action<int, ShotRange> give, Func<TimeSpan> clock)
{
    // Towards the end ranges shrink, so that all workers finish together; but to no less than this part of what was asked for.
    private const int MostShrinking = 8;

    // A range is late after this long, and after this many times the longest that the asking worker has needed for one.
    private const int LateFactor = 4;
    private static readonly TimeSpan SoonestLate = TimeSpan.FromSeconds(3);

    // The ranges whose counts have not come, by their first shot.
    private readonly SortedList<long, OpenRange> open = [];
    private readonly Dictionary<int, Counter> counters = [];
    private readonly List<Counter> asking = [];

    /// <summary>A worker wants more shots. It gets one range, as soon as there is one for it.</summary>
    public void Asked(int node, int shots)
    {
        if (!counters.TryGetValue(node, out var counter))
            counters[node] = counter = new Counter(node);
        counter.Wanted = shots;
        if (!asking.Contains(counter))
            asking.Add(counter);
        Deal();
    }

    /// <summary>A worker has counted the range that starts at a shot.</summary>
    /// <exception cref="EngineException">The counts cannot be those of the range.</exception>
    public void Counted(int node, long first, ShotCounts counts)
    {
        if (!counters.TryGetValue(node, out var counter) || !counter.GivenAt.Remove(first, out var givenAt))
            return;
        counter.LongestTime = TimeSpan.FromTicks(Math.Max(counter.LongestTime.Ticks, (clock() - givenAt).Ticks));
        if (open.Remove(first, out var done))
        {
            if (counts.Sum.Shots != done.Range.Count)
                throw new EngineException($"a worker counted {counts.Sum.Shots} shots of a range of {done.Range.Count}");
            ledger.Hand(done.Range, counts);
        }
        Deal();
    }

    /// <exception cref="EngineException">One of its ranges has now been lost too often.</exception>
    public void Lost(int node)
    {
        if (!counters.Remove(node, out var counter))
            return;
        asking.Remove(counter);
        foreach (long first in counter.GivenAt.Keys)
        {
            if (!open.TryGetValue(first, out var orphan))
                continue;
            orphan.Holders--;
            if (++orphan.Losses > Limits.Replays)
                throw new EngineException($"the shots from {first} on were replayed {Limits.Replays} times, and lost each time");
        }
        Deal();
    }

    private void Deal()
    {
        foreach (var counter in asking.ToArray())
        {
            if ((Urgent(counter) ?? Fresh(counter) ?? Spare(counter)) is not { } chosen)
                continue;
            asking.Remove(counter);
            chosen.Holders++;
            chosen.LastGivenAt = clock();
            counter.GivenAt[chosen.Range.First] = chosen.LastGivenAt;
            give(counter.Node, chosen.Range);
        }
    }

    // Nothing after a missing range can be saved, so those that are lost or late come first.
    private OpenRange? Urgent(Counter counter)
    {
        var patience = counter.LongestTime == TimeSpan.Zero
            ? TimeSpan.FromDays(1)
            : TimeSpan.FromTicks(Math.Max(SoonestLate.Ticks, LateFactor * counter.LongestTime.Ticks));
        var lateIfBefore = clock() - patience;
        return FirstFor(counter, range => range.Holders == 0 || range.LastGivenAt < lateIfBefore);
    }

    private OpenRange? Fresh(Counter counter)
    {
        long evenShare = ledger.Unclaimed / (2 * counters.Count);
        int size = (int)Math.Clamp(evenShare, Math.Max(1, counter.Wanted / MostShrinking), counter.Wanted);
        if (!ledger.TryClaim(size, out var range))
            return null;
        return open[range.First] = new OpenRange(range);
    }

    // With nothing else to do, a worker races another, or the end of the run would wait for the slowest.
    private OpenRange? Spare(Counter counter) =>
        counter.GivenAt.Count == 0 && !ledger.IsComplete ? FirstFor(counter, range => range.Holders == 1) : null;

    private OpenRange? FirstFor(Counter counter, Func<OpenRange, bool> suits) =>
        open.Values.FirstOrDefault(range => suits(range) && !counter.GivenAt.ContainsKey(range.Range.First));

    private sealed class OpenRange(ShotRange range)
    {
        public ShotRange Range => range;

        public int Holders { get; set; }

        public int Losses { get; set; }

        public TimeSpan LastGivenAt { get; set; }
    }

    /// <summary>A worker that counts shots.</summary>
    private sealed class Counter(int node)
    {
        public int Node => node;

        public int Wanted { get; set; }

        /// <summary>The longest that it has taken over a range, or zero before its first.</summary>
        public TimeSpan LongestTime { get; set; }

        /// <summary>When it was given each range that it has not answered, by the range's first shot.</summary>
        public Dictionary<long, TimeSpan> GivenAt { get; } = [];
    }
}
