using System.Diagnostics;

namespace ActorDecoder.Actors;

/// <summary>
/// A worker's part in one simulation. It asks for ranges of shots, its threads cut batches from them, and each range is answered
/// with one message. So the coordinator hears from a worker a few times a second, however many threads that has.
/// </summary>
/// <param name="start">What the coordinator asked for.</param>
/// <param name="request">The task, and what to report of it.</param>
/// <param name="send">Sends a message to the coordinator, and may wait.</param>
internal sealed class RangeCounter(StartCounting start, CountingRequest request, Action<CountingMessage> send) : IDisposable
{
    // How long a range should keep the worker busy.
    private const double RangeSeconds = 0.5;

    // The weight of earlier batches in the measured speed, each time that another ends.
    private const double Memory = 0.8;
    private const int MostShotsInRange = 1 << 30;

    private readonly object gate = new();
    private readonly CancellationTokenSource stopped = new();

    // The ranges that still have shots which no thread has taken.
    private readonly Queue<OwnRange> uncut = [];
    private int slots, mostInBatch;
    private double recentShots, recentSeconds;
    private bool hasAsked;

    public CancellationToken Stopped => stopped.Token;

    /// <summary>Builds the decoder's tables and starts its actors, so that neither counts against the worker's speed.</summary>
    public void Prepare(Engine engine)
    {
        var task = request.Task;
        task.Check();
        foreach (var setup in task.Experiment.Setups)
            engine.Run(DecodeJob.Create(setup, 1), Stopped);

        int size = start.Batch is { } given
            ? Math.Min(given, engine.BatchRoom(task.Setup, task.Density))
            : engine.BatchSize(task.Setup, task.Density);
        slots = engine.Slots;
        mostInBatch = (int)Math.Clamp(start.Shots, 1, Math.Min(size, Limits.BatchShots));
    }

    public void Add(ShotRange range)
    {
        lock (gate)
        {
            uncut.Enqueue(new OwnRange(range));
            hasAsked = false;
            Monitor.PulseAll(gate);
        }
    }

    /// <summary>Stops the threads, and does not wait for them.</summary>
    public void Dispose()
    {
        stopped.Cancel();
        lock (gate)
            Monitor.PulseAll(gate);
    }

    /// <summary>The work of one thread, after <see cref="Prepare"/>.</summary>
    /// <exception cref="OperationCanceledException">It was stopped, which is how it ends.</exception>
    public void CountUntilStopped(Engine engine)
    {
        var pacer = new BatchPacer(request.Task, mostInBatch);
        var counter = new ShotCounter(request, engine, mostInBatch);
        while (true)
        {
            AskIfLow(pacer.Size);
            if (TakeBatch(pacer.Size) is not var (range, batch))
                continue;
            AskIfLow(pacer.Size);

            long began = Stopwatch.GetTimestamp();
            var counts = counter.Count(batch, Stopped);
            var time = Stopwatch.GetElapsedTime(began);
            if (batch.Count == pacer.Size)
                pacer.Took(time);
            if (Finish(range, batch, counts, time) is { } whole)
                send(new RangeCounted(start.Simulation, range.Range.First, whole));
        }
    }

    // Asks early enough for the answer to come before the threads run out of shots.
    private void AskIfLow(int batchSize)
    {
        int wanted;
        lock (gate)
        {
            double batchesEach = recentSeconds > 0 ? RangeSeconds * recentShots / recentSeconds / batchSize : 1;
            wanted = (int)Math.Min(MostShotsInRange, Math.Max(1, Math.Round(batchesEach)) * batchSize * slots);
            if (hasAsked || uncut.Sum(range => (long)range.ShotsUncut) > wanted / 2)
                return;
            hasAsked = true;
        }
        send(new WantShots(start.Simulation, wanted));
    }

    // Waits for shots. Null means that there are none and that none have been asked for.
    private (OwnRange Range, ShotRange Batch)? TakeBatch(int batchSize)
    {
        lock (gate)
        {
            while (uncut.Count == 0 && hasAsked && !Stopped.IsCancellationRequested)
                Monitor.Wait(gate);
            Stopped.ThrowIfCancellationRequested();
            if (!uncut.TryPeek(out var range))
                return null;

            // A short range is shared evenly among the threads.
            var batch = range.Cut(Math.Min(batchSize, ((range.Range.Count - 1) / slots) + 1));
            if (range.ShotsUncut == 0)
                uncut.Dequeue();
            return (range, batch);
        }
    }

    // Returns the counts of the whole range, if this was its last batch.
    private ShotCounts? Finish(OwnRange range, ShotRange batch, ShotCounts counts, TimeSpan time)
    {
        lock (gate)
        {
            recentShots = (Memory * recentShots) + batch.Count;
            recentSeconds = (Memory * recentSeconds) + time.TotalSeconds;
            return range.Add(batch, counts);
        }
    }

    /// <summary>A range of this worker. Its batches end in any order, and are added up in that of their shots.</summary>
    private sealed class OwnRange(ShotRange range)
    {
        private readonly Dictionary<long, ShotCounts> waiting = [];
        private readonly List<CountedFailure> failures = [];
        private Totals sum;

        public ShotRange Range => range;

        public int ShotsUncut { get; private set; } = range.Count;

        public ShotRange Cut(int size)
        {
            var batch = new ShotRange(range.First + range.Count - ShotsUncut, Math.Min(size, ShotsUncut));
            ShotsUncut -= batch.Count;
            return batch;
        }

        public ShotCounts? Add(ShotRange batch, ShotCounts counts)
        {
            waiting[batch.First] = counts;
            while (waiting.Remove(range.First + sum.Shots, out var next))
            {
                // The run ends at the latest with failure number MostErrors, so nobody will look at those after it.
                foreach (var failure in next.Failures.TakeWhile(_ => failures.Count < range.MostErrors))
                {
                    var upToHere = sum;
                    upToHere.Add(failure.UpToHere);
                    failures.Add(failure with { UpToHere = upToHere });
                }
                sum.Add(next.Sum);
            }
            return sum.Shots == range.Count ? new ShotCounts(sum, failures) : null;
        }
    }
}
