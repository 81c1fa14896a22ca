using System.Runtime.ExceptionServices;

namespace ActorDecoder.Runner;

/// <summary>What the shots of a run of <c>decode</c> came to.</summary>
internal sealed class StreamTotals
{
    /// <summary>The number of shots of each <see cref="DecodeStatus"/>.</summary>
    public long[] ShotsOfStatus { get; } = new long[Enum.GetValues<DecodeStatus>().Length];

    public long Shots => ShotsOfStatus.Sum();

    public long EdgeMessages { get; set; }

    /// <summary>The network messages between the nodes of a cluster.</summary>
    public long Envelopes { get; set; }

    public long EnvelopeBytes { get; set; }
}

/// <summary>
/// Decodes a stream of shots with a thread for each slot of an engine. The threads take turns to read a batch, decode side
/// by side, and write in the order in which they read. A batch is the shots that have come, so a lone one is answered at once.
/// </summary>
/// <param name="engine">Decodes the batches.</param>
/// <param name="createBatch">Makes a thread's empty batch.</param>
/// <param name="input">The shots. Every one before a bad one is still answered.</param>
/// <param name="output">Takes the answers.</param>
/// <param name="report">Takes a line for each shot, if there is a report.</param>
internal sealed class DecodeStream(
    Engine engine, Func<StreamBatch> createBatch, ShotReader input, ShotWriter output, ShotReport? report)
{
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromMilliseconds(100);

    private readonly Lock reading = new();
    private readonly object writing = new();
    private readonly StreamTotals totals = new();
    private readonly ulong[] shot = new ulong[Bits.WordsFor(input.Shape.Bits)];
    private long batchesRead, batchesWritten;
    private bool inputEnded;
    private InputException? badInput;

    /// <summary>The erasures or priors that go with each shot of the input, if there are any.</summary>
    public SideInformationFiles? SideInformation { get; init; }

    /// <summary>Decodes the whole input.</summary>
    /// <param name="progress">Gets the number of shots written, ten times a second.</param>
    /// <param name="cancel">Breaks the run off.</param>
    public StreamTotals Run(Action<long> progress, CancellationToken cancel)
    {
        using var threads = new WorkerThreads(engine.Slots, Work, cancel);
        while (!threads.Wait(ProgressInterval))
            progress(totals.Shots);
        cancel.ThrowIfCancellationRequested();
        if ((threads.Failure ?? badInput) is { } failure)
            ExceptionDispatchInfo.Throw(failure);
        return totals;
    }

    private void Work(CancellationToken stop)
    {
        var batch = createBatch();
        using var waking = stop.Register(WakeWriters);
        while (Read(batch, stop) is { } turn)
        {
            engine.Run(batch.Job, stop);
            lock (writing)
            {
                while (batchesWritten != turn && !stop.IsCancellationRequested)
                    Monitor.Wait(writing);
            }
            stop.ThrowIfCancellationRequested();
            Write(batch);
            Interlocked.Increment(ref batchesWritten);
            WakeWriters();
        }
    }

    /// <summary>Fills a batch and gives its turn to be written, or null if the input had already ended.</summary>
    private long? Read(StreamBatch batch, CancellationToken stop)
    {
        lock (reading)
        {
            if (inputEnded)
                return null;

            // Should the read fail, no other thread may go on after the gap.
            inputEnded = true;
            try
            {
                inputEnded = Fill(batch, stop) == ReadStatus.End;
            }
            catch (InputException e)
            {
                badInput = e;
            }
            return batchesRead++;
        }
    }

    /// <summary>Waits for one shot, and takes as many more as have come. If it throws, those before the bad one stay.</summary>
    private ReadStatus Fill(StreamBatch batch, CancellationToken stop)
    {
        var job = batch.Job;
        int capacity = job.Batches[0].Outcomes.Length;
        for (job.Count = 0; job.Count < capacity; job.Count++)
        {
            var status = input.Read(shot, wait: job.Count == 0, stop);
            if (status == ReadStatus.End)
                SideInformation?.CheckEnd(stop);
            if (status != ReadStatus.Read)
                return status;
            SideInformation?.ReadInto(job, job.Count, stop);
            batch.SetShot(job.Count, shot);
        }
        return ReadStatus.Read;
    }

    private void Write(StreamBatch batch)
    {
        for (int row = 0; row < batch.Job.Count; row++)
        {
            var outcome = batch.Outcome(row);
            totals.ShotsOfStatus[(int)outcome.Status]++;
            totals.EdgeMessages += outcome.Messages.Total;
            output.Write(batch.Answer(row));
            if (report is not null)
                batch.Report(row, report);
        }
        output.Flush();
        report?.Flush();
        totals.Envelopes += batch.Job.Overhead.Envelopes;
        totals.EnvelopeBytes += batch.Job.Overhead.EnvelopeBytes;
    }

    private void WakeWriters()
    {
        lock (writing)
            Monitor.PulseAll(writing);
    }
}
