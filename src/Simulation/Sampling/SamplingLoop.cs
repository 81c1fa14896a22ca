using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace ActorDecoder.Simulation;

/// <summary>The sampling loop: runs a task's shots on all lanes of an engine, until either limit is reached.</summary>
/// <param name="task">What to sample.</param>
/// <param name="engine">An engine of the task's code that has checked its options.</param>
internal sealed class SamplingLoop(SimulationTask task, Engine engine)
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(100), SaveInterval = TimeSpan.FromSeconds(1);

    public SimulationTask Task => task;

    public Engine Engine => engine;

    /// <summary>The shots to reach, with those of earlier runs.</summary>
    public required long MaxShots { get; init; }

    /// <summary>Ends the run with the very shot that brings the failures to this number.</summary>
    public long? MaxErrors { get; init; }

    /// <summary>The most shots in a job; by default the engine's choice.</summary>
    public int? BatchSize { get; init; }

    /// <summary>Gets each shot that counts, in order and one at a time.</summary>
    public Action<ShotRecord>? OnShot { get; init; }

    /// <summary>
    /// Sees each step of each job, with the number of the job's first shot. Calls for different jobs come at the same
    /// time, and also for shots that an interruption or <see cref="MaxErrors"/> then drops.
    /// </summary>
    public Action<long, StepPlan>? Observer { get; init; }

    /// <summary>
    /// Gets the totals of the shots since its last call: about every second, and at the end, however the run ends.
    /// They are exactly those that <see cref="OnShot"/> has seen, which is never called at the same time.
    /// </summary>
    public Action<Totals>? OnSave { get; init; }

    /// <summary>Gets the part done, from 0 to 1, ten times a second.</summary>
    public Action<double>? OnProgress { get; init; }

    /// <summary>Continues after the shots of <paramref name="before"/>, and returns the totals of them and the new ones.</summary>
    public Totals Run(Totals before = default, CancellationToken cancel = default)
    {
        long wanted = MaxShots - before.Shots;
        if (wanted <= 0 || before.Errors >= MaxErrors)
            return before;
        int most = BatchSize ?? engine.BatchSize(task.Options, task.Noise.Density);
        int size = (int)Math.Min(most, ((wanted - 1) / engine.Lanes) + 1);
        int lanes = (int)Math.Min(engine.Lanes, ((wanted - 1) / size) + 1);

        // An empty shot builds the tables and starts the actors, which is no part of the time per shot.
        engine.Run(DecodeJob.Create(task.Code, task.Options, task.Noise.Types, 1), cancel);

        var ledger = new Ledger(this, before, size, lanes);
        var total = before;
        long saved = Stopwatch.GetTimestamp();
        void Save(Totals fresh)
        {
            long now = Stopwatch.GetTimestamp();
            (fresh.Seconds, saved) = (Stopwatch.GetElapsedTime(saved, now).TotalSeconds, now);
            OnSave?.Invoke(fresh);
            total.Add(fresh);
        }

        using var crew = new Crew(lanes, stop => Work(ledger, new Pace(task, most), size, stop), cancel);
        try
        {
            while (!crew.Wait(Tick) && !ledger.IsComplete)
            {
                OnProgress?.Invoke(ledger.Progress);
                if (Stopwatch.GetElapsedTime(saved) >= SaveInterval)
                    ledger.Drain(Save);
            }
        }
        finally
        {
            ledger.Close();
        }
        ledger.Drain(Save);
        if (!ledger.IsComplete)
            ExceptionDispatchInfo.Throw(crew.Failure ?? new OperationCanceledException(cancel));
        return total;
    }

    private void Work(Ledger ledger, Pace pace, int size, CancellationToken stop)
    {
        var lane = new Lane(this, size);
        while (ledger.TryClaim(Math.Min(pace.Size, size), out long first, out int count))
        {
            long start = Stopwatch.GetTimestamp();
            var result = lane.Run(first, count, stop);
            pace.Took(Stopwatch.GetElapsedTime(start));
            ledger.Hand(first, result);
        }
    }
}
