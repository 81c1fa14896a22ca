using System.Runtime.ExceptionServices;

namespace ActorDecoder.Runner;

/// <summary>
/// Decodes one <see cref="PipeRequest"/> at a time, in batches that the engine's slots share. A request of one batch stays on
/// the calling thread, since waking another would take longer than many a shot.
/// </summary>
internal sealed class RequestDecoder
{
    private readonly DecodeTask task;
    private readonly Engine engine;
    private readonly int batchSize;
    private readonly Workspace?[] workspaceOfSlot;
    private readonly Lazy<ShotPriorReader> priorReader;

    public RequestDecoder(DecodeTask task, Engine engine, int batchSize)
    {
        this.task = task;
        this.engine = engine;
        this.batchSize = batchSize;
        workspaceOfSlot = new Workspace?[engine.Slots];
        priorReader = new(() => new ShotPriorReader(task.Setup));

        // The slots block on the engine, whose actors may need the pool's threads too.
        ThreadPool.GetMinThreads(out int workers, out int ports);
        ThreadPool.SetMinThreads(workers + engine.Slots, ports);
    }

    /// <summary>Has the decoder build its tables and actors, so that a problem which it refuses is refused now.</summary>
    public void Prepare(CancellationToken cancel)
    {
        var request = new PipeRequest(task);
        Decode(request, new byte[request.ReplyBytes], cancel);
    }

    public void Decode(PipeRequest request, Memory<byte> reply, CancellationToken cancel)
    {
        int size = Math.Clamp((request.Count + engine.Slots - 1) / engine.Slots, 1, batchSize);
        int batches = (request.Count + size - 1) / size;
        int batchesTaken = 0;

        void DecodeBatches(int slot)
        {
            var workspace = workspaceOfSlot[slot] ??= CreateWorkspace();
            while (true)
            {
                int first = (Interlocked.Increment(ref batchesTaken) - 1) * size;
                if (first >= request.Count)
                    return;
                int count = Math.Min(size, request.Count - first);
                Fill(workspace, request, first, count);
                engine.Run(workspace.Batch.Job, cancel);
                for (int row = 0; row < count; row++)
                    request.CopyResult(workspace.Batch, row, reply.Span, first + row);
            }
        }

        int slots = Math.Min(engine.Slots, batches);
        if (slots <= 1)
        {
            DecodeBatches(slot: 0);
            return;
        }
        try
        {
            Parallel.For(0, slots, DecodeBatches);
        }
        catch (AggregateException e)
        {
            ExceptionDispatchInfo.Throw(e.InnerExceptions[0]);
        }
    }

    private Workspace CreateWorkspace() => new(
        task.BatchOf(DecodeJob.Create(task.Setup, batchSize)),
        new ShotPriors(batchSize),
        new ulong[Bits.WordsFor(task.Input.Bits)]);

    private void Fill(Workspace workspace, PipeRequest request, int first, int count)
    {
        var job = workspace.Batch.Job;
        job.Count = count;
        job.ShotPriors = request.HasPriors ? workspace.Priors : null;
        for (int row = 0; row < count; row++)
        {
            request.CopyShot(first + row, workspace.Batch, row, workspace.Shot);
            if (request.HasPriors)
                request.CopyPriors(first + row, priorReader.Value, workspace.Priors, row);
        }
    }

    /// <summary>What one slot uses again for each of its batches.</summary>
    private sealed record Workspace(StreamBatch Batch, ShotPriors Priors, ulong[] Shot);
}
