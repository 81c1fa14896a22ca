namespace ActorDecoder.Runner;

/// <summary>One task of <c>simulate</c>: its totals so far, and what each save writes to the files.</summary>
internal sealed class TaskRun
{
    private const string MaskPrefix = "obs_mistake_mask=", MaskedShots = "obs_mistake_shots";

    private readonly StatsFile? stats;
    private readonly TaskStats? identity;
    private readonly List<(long Shot, CountedFailure Failure)> unsaved = [];

    /// <summary>Looks the task up in the stats file, and says so if its earlier shots there cannot be continued.</summary>
    public TaskRun(SimulationTask task, StatsFile? stats, Terminal terminal)
    {
        Task = task;
        this.stats = stats;
        if (stats is null)
            return;
        var continuation = Continuation.Find(task, stats.Identities);
        identity = TaskStats.Of(task, continuation.Identity);
        Totals = stats.Earlier(identity);
        if (continuation.Notice(task) is { } notice)
            terminal.Note(notice);
    }

    public SimulationTask Task { get; }

    public Totals Totals { get; private set; }

    /// <summary>Where failed shots are written, if anywhere.</summary>
    public FailedShotFile? FailedShots { get; init; }

    /// <summary>Whether rows count the failures by the observables that were wrong.</summary>
    public bool CountsObservables { get; init; }

    // A full batch of these takes about a minute at most. On millions of qubits, actors are many times slower with batches
    // that are small enough to be saved every few seconds, which is worth it only if there is a file to save to.
    private bool HasQuickShots => Task.Setup.Decoder.RelativeTime == 1 && Task.Experiment.DecodesPerShot == 1;

    /// <summary>Runs the task up to its limits. Whatever stops it, <see cref="Totals"/> is what the files hold.</summary>
    public void Run(Engines engines, long maxShots, long? maxErrors, Action<double> onTick, CancellationToken cancel)
    {
        var simulator = new Simulator(Task, engines.ForTask(Task))
        {
            MaxShots = maxShots,
            MaxErrors = maxErrors,
            BatchSize = engines.BatchSizeOfTask(Task),
            FullBatches = engines.HasBatchFlag || (stats is null && HasQuickShots),
            ListsObservables = CountsObservables,
            OnFailure = CountsObservables || FailedShots is not null ? (shot, failure) => unsaved.Add((shot, failure)) : null,
            OnSave = Save,
            OnProgress = progress => Totals = progress.Totals,
            OnTick = onTick,
        };
        simulator.Run(new SimulationResult(strongId: null, Totals), cancel);
    }

    // The failed shots go first. If a kill comes between, they are run again, and their file knows that it has them.
    private void Save(Totals fresh)
    {
        FailedShots?.Append(Task, identity?.Identity ?? Task.Identity, unsaved);
        if (stats is not null && identity is not null)
        {
            var row = identity.Row(fresh);
            if (CountsObservables)
                AddMasks(row);
            stats.Append(row);
        }
        unsaved.Clear();
    }

    // As sinter records them: a key has an E for each wrong observable and an underscore for each right one.
    private void AddMasks(TaskStats row)
    {
        int observables = Task.Model?.Observables ?? (Task.LogicalQubits!.Value * Task.Noise.Types.Length);
        foreach (var (_, failure) in unsaved)
        {
            string key = MaskPrefix + string.Concat(
                Enumerable.Range(0, observables).Select(observable => failure.WrongObservables.Contains(observable) ? 'E' : '_'));
            row.Counts[key] = row.Counts.GetValueOrDefault(key) + 1;
        }
        row.Counts[MaskedShots] = row.Shots;
    }
}
