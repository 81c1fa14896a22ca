using System.Runtime.ExceptionServices;

namespace ActorDecoder.Runner;

/// <summary>
/// Decodes a stream of syndromes on all lanes of an engine. The lanes take turns to read, decode side by side,
/// and write in the order in which they read.
/// </summary>
internal sealed class DecodeStream
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(100);

    private readonly Lock reading = new();
    private readonly object writing = new();
    private readonly long[] statuses = new long[Enum.GetValues<DecodeStatus>().Length];
    private long batchesRead, batchesWritten;
    private bool inputEnded;
    private InputException? badInput;

    public required Engine Engine { get; init; }

    public required DecoderOptions Options { get; init; }

    public required ErrorType[] Types { get; init; }

    public required int BatchSize { get; init; }

    public required Stream Output { get; init; }

    public required ShotFormat Format { get; init; }

    public Stream? Report { get; init; }

    /// <summary>The edge messages of the shots written, and the envelopes and bytes between nodes.</summary>
    public (long Messages, long Envelopes, long Bytes) Traffic { get; set; }

    /// <summary>Decodes the input, and returns the number of shots of each <see cref="DecodeStatus"/>.</summary>
    /// <param name="input">The syndromes. Every shot before a bad one is still answered.</param>
    /// <param name="progress">Gets the number of shots written, ten times a second.</param>
    /// <param name="cancel">Breaks the run off.</param>
    public long[] Run(ShotReader input, Action<long> progress, CancellationToken cancel)
    {
        using (var threads = new WorkerThreads(Engine.Slots, stop => Work(input, stop), cancel))
        {
            while (!threads.Wait(Tick))
                progress(statuses.Sum());
            cancel.ThrowIfCancellationRequested();
            if ((threads.Failure ?? badInput) is { } failure)
                ExceptionDispatchInfo.Throw(failure);
        }
        return statuses;
    }

    private void Work(ShotReader input, CancellationToken stop)
    {
        using var lane = new DecodeLane(this);
        using var waking = stop.Register(() => PassTurn(0));
        while (Read(lane, input, stop) is { } turn)
        {
            lane.Decode(stop);
            lock (writing)
            {
                while (batchesWritten != turn && !stop.IsCancellationRequested)
                    Monitor.Wait(writing);
            }
            stop.ThrowIfCancellationRequested();
            lane.Write(statuses);
            PassTurn(1);
        }
    }

    private long? Read(DecodeLane lane, ShotReader input, CancellationToken stop)
    {
        lock (reading)
        {
            if (inputEnded)
                return null;

            // Should the read fail, no other lane may go on after the gap.
            inputEnded = true;
            try
            {
                inputEnded = lane.Fill(input, stop) == ReadStatus.End;
            }
            catch (InputException e)
            {
                badInput = e;
            }
            return batchesRead++;
        }
    }

    private void PassTurn(int batches)
    {
        lock (writing)
        {
            batchesWritten += batches;
            Monitor.PulseAll(writing);
        }
    }
}
