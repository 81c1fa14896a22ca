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

    /// <summary>The stats of a task before its first shot.</summary>
    public static TaskStats Of(SimulationTask task) => new(task.StrongId, task.Identity.Decoder, task.Identity.Metadata);

    /// <summary>A row of this task for some shots. Counts that do not apply to them are left out.</summary>
    public TaskStats Row(in Totals totals)
    {
        var row = new TaskStats(StrongId, Decoder, Metadata);
        (row.Shots, row.Errors, row.Seconds) = (totals.Shots, totals.Errors, totals.Seconds);
        bool cycles = Metadata.TryGetProperty("cycles", out _), messages = totals[Count.ActorShots] > 0;
        foreach (var (count, key) in Keys)
        {
            if (totals[count] != 0 || count <= Count.Flips || (messages && count is >= Count.ActorShots and <= Count.ControlMessages)
                || (cycles && count == Count.ResidualWeight))
            {
                row.Counts[key] = totals[count];
            }
        }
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
