namespace ActorDecoder.Actors;

/// <summary>
/// Gives each worker the whole problem. In a simulation the workers then count ranges of shots by themselves. A job with
/// syndromes of the user's goes to the worker that has the least to do.
/// </summary>
/// <param name="problem">The engine's problem.</param>
/// <param name="first">The workers that the run starts with.</param>
/// <param name="mostWorkers">How many there may come to be.</param>
internal sealed class ShotSpread(Problem problem, IReadOnlyList<Worker> first, int mostWorkers) : ISpread
{
    private readonly object gate = new();
    private readonly Dictionary<int, WorkerJobs> jobsOfNode = [];
    private readonly Dictionary<int, SharedSimulation> simulations = [];
    private IReadOnlyList<Worker> workers = [];
    private long lastJob;
    private int lastSimulation;
    private volatile bool usesActors;

    // One job more than a worker runs at a time, so that it never waits for the network.
    public int Slots { get; } = Math.Min(
        Limits.Threads, first.Sum(worker => ActorEngine.SlotsFor(problem, worker.Threads) + 1) * mostWorkers / first.Count);

    public void Regroup(IReadOnlyList<Worker> workers)
    {
        lock (gate)
        {
            this.workers = workers;
            foreach (var lost in jobsOfNode.Values.Where(jobs => !workers.Contains(jobs.Worker)).ToArray())
            {
                jobsOfNode.Remove(lost.Worker.Node);
                foreach (var answer in lost.Open.Values)
                    answer.SetResult(null);
            }
            foreach (var worker in workers)
                jobsOfNode.TryAdd(worker.Node, new WorkerJobs(worker));
            foreach (var simulation in simulations.Values)
                simulation.Regroup(workers);
            Monitor.PulseAll(gate);
        }
    }

    public void Receive(Worker from, WireMessage message, Traffic traffic)
    {
        lock (gate)
        {
            var jobs = jobsOfNode[from.Node];
            jobs.HasAnswered = true;
            if (message is CountingMessage counting)
                simulations.GetValueOrDefault(counting.Simulation)?.Receive(from, counting, traffic);
            else if (message is ShotsDone done && jobs.Open.Remove(done.Job, out var answer))
                answer.SetResult((done, traffic));
        }
    }

    public (int Vertices, bool Starting) ActorsOf(Worker worker)
    {
        lock (gate)
            return (usesActors ? problem.EstimatedVertices : 0, !jobsOfNode[worker.Node].HasAnswered);
    }

    /// <summary>Has the workers count a simulation's shots, until the ledger is complete.</summary>
    /// <param name="request">What to count.</param>
    /// <param name="ledger">Gives out ranges, and takes their counts.</param>
    /// <param name="direct">Whether the workers use the direct engine.</param>
    /// <param name="batch">The shots in a batch that the user asked for, if any.</param>
    /// <param name="cancel">Gives the simulation up.</param>
    public void Sample(CountingRequest request, Ledger ledger, bool direct, int? batch, CancellationToken cancel)
    {
        usesActors |= !direct;
        int number = Interlocked.Increment(ref lastSimulation);
        var start = new StartCounting(
            number, Task: 0, request.ListsFailures, request.ListsObservables, direct, batch, ledger.Unclaimed);
        using var simulation = new SharedSimulation(request.Task, start, ledger);
        lock (gate)
        {
            simulations[number] = simulation;
            simulation.Regroup(workers);
        }
        try
        {
            simulation.Run(cancel);
        }
        finally
        {
            lock (gate)
                simulations.Remove(number);
        }
    }

    public bool TryRun(DecodeJob job, bool direct, CancellationToken cancel)
    {
        if (job.Observer is not null)
        {
            throw new InputException(
                "steps cannot be watched while the shots are spread, since they run on a worker; spread the vertices");
        }
        usesActors |= !direct;
        var request = ShotTransfer.Request(Interlocked.Increment(ref lastJob), job, direct);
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
        using var wake = cancel.Register(() =>
        {
            lock (gate)
                Monitor.PulseAll(gate);
        });
        lock (gate)
        {
            while (jobsOfNode.Count == 0)
            {
                cancel.ThrowIfCancellationRequested();
                Monitor.Wait(gate);
            }
            var least = jobsOfNode.Values.MinBy(jobs => (jobs.Open.Count + 1.0) / jobs.Worker.Threads)!;
            least.Open.Add(job, answer);
            return least.Worker;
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
