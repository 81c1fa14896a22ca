namespace ActorDecoder.Actors;

/// <summary>Gives each worker the whole code, and each job to the worker that has the least to do.</summary>
/// <param name="code">The code.</param>
/// <param name="first">The workers that the run starts with.</param>
/// <param name="seats">How many there may come to be.</param>
internal sealed class ShotSpread(QuantumCode code, IReadOnlyList<Worker> first, int seats) : ISpread
{
    private readonly Lock gate = new();
    private readonly Dictionary<int, Queue> queues = [];
    private TaskCompletionSource changed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private long jobs;

    // One job more than a worker runs at a time, so that it never waits for the network.
    public int Lanes { get; } =
        Math.Min(Limits.Threads, first.Sum(worker => ActorEngine.LanesFor(code, worker.Threads) + 1) * seats / first.Count);

    public void Regroup(IReadOnlyList<Worker> workers)
    {
        lock (gate)
        {
            foreach (var lost in queues.Values.Where(queue => !workers.Contains(queue.Worker)).ToArray())
            {
                queues.Remove(lost.Worker.Node);
                foreach (var answer in lost.Open.Values)
                    answer.SetResult(null);
                lost.Open.Clear();
            }
            foreach (var worker in workers.Where(worker => queues.TryAdd(worker.Node, new Queue(worker))))
                worker.Outlet.Send(new LoadCode(code.Layout.Complex, code.Layout.Local));
            Announce();
        }
    }

    public void Receive(Worker from, WireMessage message, Traffic traffic)
    {
        lock (gate)
        {
            if (message is ShotsDone done && queues[from.Node].Open.Remove(done.Job, out var answer))
                answer.SetResult((done, traffic));
            if (message is Ready)
            {
                queues[from.Node].IsReady = true;
                Announce();
            }
        }
    }

    public (int Vertices, bool Starting) Burden(Worker worker)
    {
        lock (gate)
            return (4 * code.Layout.Complex.Size, !queues[worker.Node].IsReady);
    }

    public void WaitUntilReady(CancellationToken cancel) =>
        WaitFor(() => queues.Count > 0 && queues.Values.All(queue => queue.IsReady) ? queues : null, cancel);

    public bool TryRun(DecodeJob job, CancellationToken cancel)
    {
        if (job.Observer is not null)
            throw new InputException(
                "steps cannot be watched while the shots are spread, since they run on a worker; spread the vertices");
        var request = ShotTransfer.Request(Interlocked.Increment(ref jobs), job);
        var answer = new TaskCompletionSource<(ShotsDone, Traffic)?>(TaskCreationOptions.RunContinuationsAsynchronously);
        var chosen = WaitFor(() =>
        {
            var least = queues.Values.Where(queue => queue.IsReady)
                .MinBy(queue => (queue.Open.Count + 1.0) / queue.Worker.Threads);
            least?.Open.Add(request.Job, answer);
            return least;
        }, cancel);

        var sent = chosen.Send(job.Options, request);
        answer.Task.Wait(cancel);
        if (answer.Task.Result is not var (done, received))
            return false;
        ShotTransfer.Fill(job, done);
        (sent + received).AddTo(job.Overhead);
        return true;
    }

    public void Dispose() => Regroup([]);

    private T WaitFor<T>(Func<T?> find, CancellationToken cancel) where T : class
    {
        while (true)
        {
            Task next;
            lock (gate)
            {
                if (find() is { } found)
                    return found;
                next = changed.Task;
            }
            next.Wait(cancel);
        }
    }

    private void Announce()
    {
        changed.SetResult();
        changed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }

    /// <summary>One worker's jobs.</summary>
    private sealed class Queue(Worker worker)
    {
        private readonly Lock sending = new();
        private DecoderOptions? sent;

        public Worker Worker => worker;

        public bool IsReady { get; set; }

        /// <summary>By job, where its answer goes: null if the worker is lost.</summary>
        public Dictionary<long, TaskCompletionSource<(ShotsDone, Traffic)?>> Open { get; } = [];

        // Priors for each qubit can outweigh a batch, so options travel only when they change.
        public Traffic Send(DecoderOptions options, DecodeShots request)
        {
            lock (sending)
            {
                var traffic = options == sent ? default : worker.Outlet.Send(new UseOptions(options));
                sent = options;
                return traffic + worker.Outlet.Send(request);
            }
        }
    }
}
