namespace ActorDecoder.Actors;

/// <summary>Gives each worker the whole problem, and each job to the worker that has the least to do.</summary>
/// <param name="problem">The engine's problem.</param>
/// <param name="first">The workers that the run starts with.</param>
/// <param name="mostWorkers">How many there may come to be.</param>
internal sealed class ShotSpread(Problem problem, IReadOnlyList<Worker> first, int mostWorkers) : ISpread
{
    private readonly Lock gate = new();
    private readonly Dictionary<int, WorkerJobs> jobsOfNode = [];
    private TaskCompletionSource changed = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private long lastJob;

    // One job more than a worker runs at a time, so that it never waits for the network.
    public int Slots { get; } = Math.Min(
        Limits.Threads, first.Sum(worker => ActorEngine.SlotsFor(problem, worker.Threads) + 1) * mostWorkers / first.Count);

    public void Regroup(IReadOnlyList<Worker> workers)
    {
        lock (gate)
        {
            foreach (var lost in jobsOfNode.Values.Where(jobs => !workers.Contains(jobs.Worker)).ToArray())
            {
                jobsOfNode.Remove(lost.Worker.Node);
                foreach (var answer in lost.Open.Values)
                    answer.SetResult(null);
                lost.Open.Clear();
            }
            foreach (var worker in workers)
                jobsOfNode.TryAdd(worker.Node, new WorkerJobs(worker));
            changed.SetResult();
            changed = new(TaskCreationOptions.RunContinuationsAsynchronously);
        }
    }

    public void Receive(Worker from, WireMessage message, Traffic traffic)
    {
        lock (gate)
        {
            var jobs = jobsOfNode[from.Node];
            if (message is ShotsDone done && jobs.Open.Remove(done.Job, out var answer))
            {
                jobs.HasAnswered = true;
                answer.SetResult((done, traffic));
            }
        }
    }

    public (int Vertices, bool Starting) Burden(Worker worker)
    {
        lock (gate)
            return (problem.EstimatedVertices, !jobsOfNode[worker.Node].HasAnswered);
    }

    public bool TryRun(DecodeJob job, CancellationToken cancel)
    {
        if (job.Observer is not null)
        {
            throw new InputException(
                "steps cannot be watched while the shots are spread, since they run on a worker; spread the vertices");
        }
        var request = ShotTransfer.Request(Interlocked.Increment(ref lastJob), job);
        var answer = new TaskCompletionSource<(ShotsDone, Traffic)?>(TaskCreationOptions.RunContinuationsAsynchronously);
        var worker = Assign(request.Job, answer, cancel);
        var sent = worker.Setups.Send(job.Setup, setup => request with { Setup = setup });
        answer.Task.Wait(cancel);
        if (answer.Task.Result is not var (done, received))
            return false;
        ShotTransfer.Fill(job, done);
        (sent + received).AddTo(job.Overhead);
        return true;
    }

    public void Dispose() => Regroup([]);

    /// <summary>Notes a job at the worker that has the least to do. It waits while there is no worker.</summary>
    private Worker Assign(long job, TaskCompletionSource<(ShotsDone, Traffic)?> answer, CancellationToken cancel)
    {
        while (true)
        {
            Task next;
            lock (gate)
            {
                if (jobsOfNode.Values.MinBy(jobs => (jobs.Open.Count + 1.0) / jobs.Worker.Threads) is { } least)
                {
                    least.Open.Add(job, answer);
                    return least.Worker;
                }
                next = changed.Task;
            }
            next.Wait(cancel);
        }
    }

    private sealed class WorkerJobs(Worker worker)
    {
        public Worker Worker => worker;

        /// <summary>Until its first answer, a worker may be starting its actors.</summary>
        public bool HasAnswered { get; set; }

        /// <summary>By job, where its answer goes: null if the worker is lost.</summary>
        public Dictionary<long, TaskCompletionSource<(ShotsDone, Traffic)?>> Open { get; } = [];
    }
}
