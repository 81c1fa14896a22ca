using System.Text;
using System.Text.Json;

namespace ActorDecoder.Runner;

/// <summary>What a stats file holds.</summary>
/// <param name="Tasks">The sum of each task's rows, in the order of their first.</param>
/// <param name="Columns">The last header, or null in a file that has none yet.</param>
/// <param name="Encoding">The encoding of the text.</param>
/// <param name="IsTorn">Whether the last line was cut short, and is therefore left out.</param>
/// <param name="IsUnterminated">Whether the last line, whole or not, has no line end.</param>
internal sealed record StatsContent(
    IReadOnlyList<TaskStats> Tasks, StatsColumns? Columns, Encoding Encoding, bool IsTorn, bool IsUnterminated);

/// <summary>Reads a sinter CSV, ours or sinter's own, in memory that does not grow with its rows.</summary>
internal static class StatsReader
{
    // What a task or a count takes beside its text, so that very many short ones count too.
    private const int EntryChars = 64;

    private static readonly string[] OurKeys = ["code", "n", "noise", "seed"];

    /// <summary>The tasks of a file, also of one that a run is still writing.</summary>
    public static IReadOnlyList<TaskStats> Read(string path, CancellationToken cancel = default)
    {
        using var stream = InputFile.Open(path);
        return Read(stream, path, cancel).Tasks;
    }

    public static StatsContent Read(Stream stream, string name, CancellationToken cancel = default)
    {
        using var input = new InputReader(stream, name, isText: true);
        OrderedDictionary<string, TaskStats> tasks = [];
        StatsColumns? columns = null;
        bool torn = false;
        long chars = 0;
        while (input.ReadLine(Limits.LineBytes, wait: true, cancel, out var bytes) == ReadStatus.Read)
        {
            // Files joined with cat repeat the header, and perhaps the byte-order mark.
            string line = Encoding.UTF8.GetString(bytes).TrimStart('\uFEFF');
            if (line.AsSpan().Trim(" \t,;").IsEmpty)
                continue;
            if (input.IsUnterminated && columns is null && line.Length < StatsColumns.Header.Length
                && StatsColumns.Header.StartsWith(line, StringComparison.Ordinal))
            {
                torn = true;
            }
            else if (StatsColumns.OfHeader(line) is { } header)
            {
                columns = header;
            }
            else if (columns is null)
            {
                throw input.Error(StatsColumns.Fault(line));
            }
            else if (Row(line, columns, input) is { } row)
            {
                if ((chars += Add(tasks, row, input)) > Limits.StatsTaskChars)
                    throw input.Error(
                        $"the file has too many tasks: their names, metadata and counts may take {Limits.StatsTaskChars:N0} characters");
            }
            else
            {
                torn = true;
            }
        }
        return new([.. tasks.Values], columns, input.Encoding ?? Encoding.UTF8, torn, input.IsUnterminated);
    }

    // Null for a last line that a kill or a full disk cut short. One that only lacks its line end is whole.
    private static TaskStats? Row(string line, StatsColumns columns, InputReader input)
    {
        try
        {
            // Our own rows always have counts, so one that ends before them is torn, though it would be a valid row of sinter's.
            var row = columns.Parse(line);
            bool ours = row.Metadata.ValueKind == JsonValueKind.Object && OurKeys.All(key => row.Metadata.TryGetProperty(key, out _));
            return input.IsUnterminated && ours && row.Counts.Count == 0 ? null : row;
        }
        catch (FormatException e)
        {
            return input.IsUnterminated ? null : throw input.Error(e.Message);
        }
    }

    // Returns how much more text is kept.
    private static long Add(OrderedDictionary<string, TaskStats> tasks, TaskStats row, InputReader input)
    {
        var known = tasks.GetValueOrDefault(row.StrongId);
        long chars = row.Counts.Keys.Where(key => known?.Counts.ContainsKey(key) != true).Sum(key => (long)key.Length + EntryChars);
        if (known is null)
        {
            tasks.Add(row.StrongId, row);
            return chars + row.StrongId.Length + row.Decoder.Length + row.Metadata.GetRawText().Length + EntryChars;
        }
        if (known.Decoder != row.Decoder || !SameJson(known.Metadata, row.Metadata))
            throw input.Error("an earlier row has this strong_id with another decoder or other metadata");
        try
        {
            known.Add(row);
        }
        catch (OverflowException)
        {
            throw input.Error($"the counts of this task sum to more than {long.MaxValue:N0}");
        }
        return chars;
    }

    private static bool SameJson(JsonElement left, JsonElement right)
    {
        try
        {
            return left.GetRawText() == right.GetRawText() || JsonElement.DeepEquals(left, right);
        }
        catch (ArgumentOutOfRangeException)
        {
            // A number whose exponent is too large to compare.
            return false;
        }
    }
}
