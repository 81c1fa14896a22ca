using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace ActorDecoder;

/// <summary>Samples, decodes and judges a task's shots on all threads of an engine, until either limit is reached.</summary>
/// <param name="task">What to sample.</param>
/// <param name="engine">An engine of the task's code or model. No count of failures depends on which.</param>
public sealed class Simulator(SimulationTask task, Engine engine)
{
    // The finished ranges that may wait for an earlier one. Those from other processes are small, and come from many workers.
    private const int WaitingPerSlot = 4, WaitingFromAfar = 1 << 16;

    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(100), SaveInterval = TimeSpan.FromSeconds(1);

    /// <summary>The shots to reach, with those of earlier runs.</summary>
    public required long MaxShots { get; init; }

    /// <summary>Ends the run with the very shot that brings the failures to this number.</summary>
    public long? MaxErrors { get; init; }

    /// <summary>
    /// Gets the totals so far, on the thread that called <see cref="Run"/>: about every second, and at the end, even of a run
    /// that is cancelled or fails. A later run can continue from any of them.
    /// </summary>
    public Action<SimulationResult>? OnProgress { get; init; }

    /// <summary>The most shots in a job; by default the engine's choice.</summary>
    internal int? BatchSize { get; init; }

    /// <summary>Whether jobs in this process have that size however long they take, and no <see cref="BatchPacer"/>.</summary>
    internal bool FullBatches { get; init; }

    /// <summary>Gets each shot that counts, in order and one at a time.</summary>
    internal Action<ShotRecord>? OnShot { get; init; }

    /// <summary>Gets the number of each failed shot that counts, in order and one at a time.</summary>
    internal Action<long, CountedFailure>? OnFailure { get; init; }

    /// <summary>Whether <see cref="OnFailure"/> also hears which observables were wrong.</summary>
    internal bool ListsObservables { get; init; }

    /// <summary>
    /// Sees each step of each job, with the number of the job's first shot. Calls for different jobs come at the same
    /// time, and also for shots that an interruption or <see cref="MaxErrors"/> then drops.
    /// </summary>
    internal Action<long, StepPlan>? Observer { get; init; }

    /// <summary>
    /// Gets the totals of the shots since its last call, just before <see cref="OnProgress"/>. They are exactly those that
    /// <see cref="OnShot"/> and <see cref="OnFailure"/> have seen, which are never called at the same time.
    /// </summary>
    internal Action<Totals>? OnSave { get; init; }

    /// <summary>Gets the part done, from 0 to 1, ten times a second.</summary>
    internal Action<double>? OnTick { get; init; }

    /// <summary>Runs the shots, and returns the totals of them and any earlier ones.</summary>
    /// <param name="earlier">The totals to continue from. The result is then that of one unbroken run.</param>
    /// <param name="cancel">Stops the run, after a last call of <see cref="OnProgress"/>.</param>
    /// <exception cref="InputException">The task does not suit the engine, or the earlier totals are another task's.</exception>
    /// <exception cref="EngineException">A vertex or the cluster failed.</exception>
    /// <exception cref="OperationCanceledException">The run was cancelled.</exception>
    public SimulationResult Run(SimulationResult? earlier = null, CancellationToken cancel = default)
    {
        Check(earlier);
        return new(task.StrongId, Continue(earlier?.Totals ?? default, cancel));
    }

    /// <summary>Continues after the shots of <paramref name="before"/>, and returns the totals of all.</summary>
    internal Totals Continue(Totals before = default, CancellationToken cancel = default)
    {
        if (before.Shots >= MaxShots || before.Errors >= MaxErrors)
            return before;
        var request = new CountingRequest(task, ListsFailures: MaxErrors is not null || OnFailure is not null, ListsObservables);
        if (OnShot is null && Observer is null && engine is IRemoteSampling remote && remote.Samples(request))
        {
            var shared = OpenLedger(before, WaitingFromAfar);
            return Supervise(before, shared, threads: 1, stop => remote.Sample(request, shared, stop), cancel);
        }

        // A short run is shared evenly among the slots.
        long wanted = MaxShots - before.Shots;
        int most = BatchSize ?? engine.BatchSize(task.Setup, task.Density);
        int size = (int)Math.Min(most, ((wanted - 1) / engine.Slots) + 1);
        int slots = (int)Math.Min(engine.Slots, ((wanted - 1) / size) + 1);

        // An empty shot builds the tables and starts the actors, which is no part of the time per shot.
        foreach (var setup in task.Experiment.Setups)
            engine.Run(DecodeJob.Create(setup, 1), cancel);

        var ledger = OpenLedger(before, WaitingPerSlot * slots);
        return Supervise(before, ledger, slots, stop => CountHere(request, ledger, most, size, stop), cancel);
    }

    private void Check(SimulationResult? earlier)
    {
        if (MaxShots < 1 || MaxErrors < 1)
            throw new InputException($"MaxShots is {MaxShots} and MaxErrors is {MaxErrors}; each must be at least 1");
        if (engine.Problem != task.Problem)
            throw new InputException($"the engine was started for another code or model than the task's, {task.Problem.Name}");
        foreach (var setup in task.Experiment.Setups)
            engine.Check(setup.Problem, setup.Options);
        if (earlier is null)
            return;
        if (earlier.StrongId is { } id && id != task.StrongId)
            throw new InputException("the earlier totals belong to another code, noise, decoder, revision or seed");
        if (earlier.Stalled < 0 || earlier.Logical < 0 || earlier.Undetermined < 0 || earlier.Errors > earlier.Shots)
            throw new InputException("the earlier totals have a negative count, or more failures than shots");
    }

    private Ledger OpenLedger(Totals before, int mostWaiting) =>
        new(before, MaxShots, MaxErrors ?? long.MaxValue, mostWaiting) { OnShot = OnShot, OnFailure = OnFailure };

    // Runs the work that fills the ledger on threads of its own, and meanwhile saves what the ledger has counted.
    private Totals Supervise(Totals total, Ledger ledger, int threads, Action<CancellationToken> work, CancellationToken cancel)
    {
        long savedAt = Stopwatch.GetTimestamp();
        void Save(Totals fresh)
        {
            long now = Stopwatch.GetTimestamp();
            fresh.Seconds = Stopwatch.GetElapsedTime(savedAt, now).TotalSeconds;
            savedAt = now;
            OnSave?.Invoke(fresh);
            total.Add(fresh);
            OnProgress?.Invoke(new(task.StrongId, total));
        }

        using var workers = new WorkerThreads(threads, work, cancel);
        try
        {
            while (!workers.Wait(Tick) && !ledger.IsComplete)
            {
                OnTick?.Invoke(ledger.Progress);
                if (Stopwatch.GetElapsedTime(savedAt) >= SaveInterval)
                    ledger.Drain(Save);
            }
        }
        finally
        {
            ledger.Close();
        }
        ledger.Drain(Save);
        if (!ledger.IsComplete)
            ExceptionDispatchInfo.Throw(workers.Failure ?? new OperationCanceledException(cancel));
        return total;
    }

    private void CountHere(CountingRequest request, Ledger ledger, int most, int size, CancellationToken stop)
    {
        var pacer = new BatchPacer(task, most);
        var counter = new ShotCounter(request, engine, size) { RecordsShots = OnShot is not null, Observer = Observer };
        while (ledger.WaitAndClaim(FullBatches ? size : Math.Min(pacer.Size, size), out var range))
        {
            long start = Stopwatch.GetTimestamp();
            var counts = counter.Count(range, stop);
            pacer.Took(Stopwatch.GetElapsedTime(start));
            ledger.Hand(range, counts);
        }
    }
}
