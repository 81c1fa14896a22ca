namespace ActorDecoder.Runner;

/// <summary>One code, decoder, phase order and noise level of a study, with the sums of its shots so far.</summary>
/// <param name="simulation">What is sampled.</param>
/// <param name="engine">Where it runs. That changes no result, but it does change what is counted.</param>
/// <param name="isMain">Whether this is the phase order that most figures show.</param>
internal sealed class StudyTask(SimulationTask simulation, string engine, bool isMain)
{
    /// <summary>The columns that name a task in every table.</summary>
    public static readonly string[] KeyColumns = ["code", "n", "decoder", "phase_order", "noise", "p", "seed", "engine"];

    private readonly ShotGroup[] groups = [new(), new()];
    private readonly long[] verdicts = new long[Enum.GetValues<Verdict>().Length];

    public SimulationTask Simulation => simulation;

    public TaskStats Identity { get; private set; } = TaskStats.Of(simulation);

    /// <summary>What ties a row of shots.csv to this task.</summary>
    public string Id => IdOf(Identity.StrongId);

    public string Engine => engine;

    public bool IsMain => isMain;

    public QuantumCode Code => simulation.Code;

    public DecoderOptions Options => simulation.Options;

    /// <summary>The decoder with its window, as figures name it.</summary>
    public string Decoder => simulation.Window switch
    {
        1 => Options.Entry.Name,
        SimulationTask.AllCycles => $"{Options.Entry.Name}, all cycles at once",
        var window => $"{Options.Entry.Name}, window {window}",
    };

    public int Cycles => simulation.Cycles;

    /// <summary>
    /// The columns that the derived tables add at their ends. In shots.csv the task's id alone tells these apart.
    /// </summary>
    public static string[] HistoryColumns => ["task", "cycles", "window"];

    public object[] HistoryKey => [Id, Cycles, simulation.Window == SimulationTask.AllCycles ? "all" : simulation.Window];

    /// <summary>The complex whose A- and B-edges carry the messages, or null if the decoder works on another graph.</summary>
    public SquareComplex? DecodedComplex =>
        simulation.Setup.Problem is CodeProblem { Code.Css: CodeLayout layout } ? layout.Complex : null;

    public bool HasPhaseOrder => Options.Entry.Reads(OwnOptions.PhaseOrder);

    /// <summary>The noise level as the user gave it, which is the same on every code.</summary>
    public double Level => simulation.Noise.Kind == NoiseKind.Weight ? simulation.Noise.Weight : simulation.Noise.P;

    public string LevelName => simulation.Noise.Kind == NoiseKind.Weight ? $"weight {Level}" : $"p = {100 * Level:0.##########}%";

    public long Shots => verdicts.Sum();

    public Rate Rate => new(simulation.Noise.P, Shots, Shots - verdicts[(int)Verdict.Success]);

    public object[] Key =>
    [
        Code.Name, Code.Qubits, Options.Entry.Name, Options.PhaseOrder.Word(),
        simulation.Noise.Kind.Word(), simulation.Noise.P, simulation.Seed, engine,
    ];

    public ShotGroup this[Ending ending] => groups[(int)ending];

    public long this[Verdict verdict] => verdicts[(int)verdict];

    public static string IdOf(string strongId) => $"t{strongId[..15]}";

    /// <summary>The tasks with the most cycles, which are those that the figures and fits against n and p show.</summary>
    public static List<StudyTask> Longest(IReadOnlyList<StudyTask> tasks)
    {
        int most = tasks.Select(task => task.Cycles).DefaultIfEmpty().Max();
        return [.. tasks.Where(task => task.Cycles == most)];
    }

    /// <summary>The trend over n of tasks that differ only in their code.</summary>
    public static Trend? Fit(IReadOnlyList<StudyTask> tasks, Ending ending, Measure measure) =>
        Trend.Of(tasks.Select(task => (task.Code.Qubits, task[ending][measure])), tasks[0].IsPowerLaw(measure));

    /// <summary>Whether the paper has this measure grow like n, and not like log n.</summary>
    public bool IsPowerLaw(Measure measure) =>
        Options.Entry.FlipsOncePerRound || measure is not (Measure.Rounds or Measure.Hops);

    /// <summary>
    /// The identity that this task had under an earlier name of its code or an earlier revision, if the id is that.
    /// </summary>
    public (TaskIdentity Identity, int Revision)? Recognize(string id, string codeName)
    {
        string name = Code.IsNamedByContent ? codeName : Code.Name;
        for (int revision = TaskIdentity.RevisionOf(simulation); revision >= 0; revision--)
        {
            var identity = TaskIdentity.Of(simulation, name, revision);
            if (IdOf(identity.StrongId) == id)
                return (identity, revision);
        }
        return null;
    }

    /// <summary>Takes the identity under which its shots were saved.</summary>
    public void ContinueAs(TaskIdentity saved) => Identity = TaskStats.Of(simulation, saved);

    public void Add(ShotRow row)
    {
        verdicts[(int)row.Verdict]++;
        this[row.Verdict == Verdict.Stalled ? Ending.Stalled : Ending.Converged].Add(row);
    }

    /// <summary>The task as a row of a sinter CSV.</summary>
    public TaskStats Stats()
    {
        double Sum(Measure measure) =>
            groups.Where(shots => shots[measure].Count > 0).Sum(shots => shots[measure].Mean * shots[measure].Count);
        var totals = new Totals { Shots = Shots, Seconds = Sum(Measure.Seconds) };
        (totals[Count.Stalled], totals[Count.Logical], totals[Count.Undetermined]) =
            (this[Verdict.Stalled], this[Verdict.Logical], this[Verdict.Undetermined]);
        totals[Count.ActorShots] = groups.Sum(shots => shots[Measure.Messages].Count);
        foreach (var measure in ShotRow.Measures)
        {
            if (Enum.TryParse<Count>(measure.ToString(), out var count))
                totals[count] = (long)Math.Round(Sum(measure));
        }
        totals[Count.OtherMessages] = (long)Math.Round(Sum(Measure.Messages)) - totals.Messages;
        return Identity.Row(totals);
    }
}
