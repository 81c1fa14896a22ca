using System.Text.Json;

namespace ActorDecoder.Runner;

/// <summary>A row of a sinter CSV, or the sum of all rows of one task.</summary>
/// <param name="StrongId">The hash that tells tasks apart.</param>
/// <param name="Decoder">The decoder's name.</param>
/// <param name="Metadata">Any JSON value; an object in our own files.</param>
internal sealed record TaskStats(string StrongId, string Decoder, JsonElement Metadata)
{
    private static readonly (Count Count, string Key)[] Keys =
        [.. Enum.GetValues<Count>().Select(count => (count, JsonNamingPolicy.SnakeCaseLower.ConvertName(count.ToString())))];

    public long Shots { get; set; }

    public long Errors { get; set; }

    public long Discards { get; set; }

    public double Seconds { get; set; }

    /// <summary>The cell <c>custom_counts</c>, sorted by key.</summary>
    public SortedDictionary<string, long> Counts { get; init; } = new(StringComparer.Ordinal);

    public TaskIdentity Identity => new(StrongId, Decoder, Metadata);

    /// <summary>
    /// Keys that each new row gets with its number of shots. They say what the metadata cannot, as a saved task's is fixed.
    /// </summary>
    private IReadOnlyList<string> Labels { get; init; } = [];

    private bool HasResidual { get; init; }

    /// <summary>The stats of a task before its first shot.</summary>
    /// <param name="task">The task.</param>
    /// <param name="saved">The identity that a file has for it, if that is not its own.</param>
    public static TaskStats Of(SimulationTask task, TaskIdentity? saved = null)
    {
        List<string> labels = [];
        if (task.Model is null)
            labels.Add($"structure={ContentHash.Of(task.Problem)[..8]}");
        if (task.Model is null && task.LogicalQubits is { } k)
            labels.Add($"k={k}");
        var (id, decoder, metadata) = saved ?? task.Identity;
        return new(id, decoder, metadata) { Labels = labels, HasResidual = task.Experiment.HasResidual };
    }

    /// <summary>A row of this task for some shots. Counts that do not apply to them are left out.</summary>
    public TaskStats Row(in Totals totals)
    {
        var row = new TaskStats(StrongId, Decoder, Metadata);
        (row.Shots, row.Errors, row.Seconds) = (totals.Shots, totals.Errors, totals.Seconds);
        foreach (var (count, key) in Keys)
        {
            bool isKeptAtZero = count switch
            {
                <= Count.Flips => true,
                >= Count.ActorShots and <= Count.ControlMessages => totals[Count.ActorShots] > 0,
                Count.ResidualWeight => HasResidual,
                _ => false,
            };
            if (totals[count] != 0 || isKeptAtZero)
                row.Counts[key] = totals[count];
        }
        foreach (string label in Labels)
            row.Counts[label] = totals.Shots;
        return row;
    }

    /// <summary>The counts that a simulation knows. Its errors are these stats' only if the rows are our own.</summary>
    public Totals ToTotals()
    {
        var totals = new Totals { Shots = Shots, Seconds = Seconds };
        foreach (var (count, key) in Keys)
            totals[count] = Counts.GetValueOrDefault(key);
        return totals;
    }

    /// <exception cref="OverflowException">A sum does not fit.</exception>
    public void Add(TaskStats row)
    {
        (Shots, Errors, Discards, Seconds) = checked(
            (Shots + row.Shots, Errors + row.Errors, Discards + row.Discards, Seconds + row.Seconds));
        foreach (var (key, count) in row.Counts)
            Counts[key] = checked(Counts.GetValueOrDefault(key) + count);
    }
}
