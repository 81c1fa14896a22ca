using System.Text;

namespace ActorDecoder.Runner;

/// <summary>What a stats file holds.</summary>
/// <param name="Saved">Its tasks.</param>
/// <param name="Columns">The last header, or null in a file that has none yet.</param>
/// <param name="Encoding">The encoding of the text.</param>
/// <param name="IsTorn">Whether the last line was cut short, and is therefore left out.</param>
/// <param name="IsUnterminated">Whether the last line, whole or not, has no line end.</param>
internal sealed record StatsContent(SavedTasks Saved, StatsColumns? Columns, Encoding Encoding, bool IsTorn, bool IsUnterminated)
{
    /// <summary>The sum of each task's rows, in the order of their first.</summary>
    public IReadOnlyList<TaskStats> Tasks => [.. Saved.All.Select(task => task.Stats)];
}

/// <summary>Reads a sinter CSV, ours or sinter's own, in memory that does not grow with its rows.</summary>
internal static class StatsReader
{
    /// <summary>The tasks of a file, also of one that a run is still writing.</summary>
    public static IReadOnlyList<TaskStats> Read(string path, CancellationToken cancel = default)
    {
        using var stream = InputFile.Open(path);
        return Read(stream, path, cancel).Tasks;
    }

    public static StatsContent Read(Stream stream, string name, CancellationToken cancel = default) =>
        ReadInto(new SavedTasks(), stream, name, cancel);

    /// <summary>Reads a file, and adds its rows to those of the files before it.</summary>
    public static StatsContent ReadInto(SavedTasks tasks, Stream stream, string name, CancellationToken cancel)
    {
        using var input = new InputReader(stream, name, isText: true);
        var (columns, torn) = ReadHeader(input, cancel);
        tasks.AddHeader();
        while (columns is not null && NextLine(input, cancel) is { } line)
        {
            if (StatsColumns.OfHeader(line) is { } header)
            {
                columns = header;
                tasks.AddHeader();
            }
            else if (input.IsUnterminated && columns.IsCutShort(line))
            {
                torn = true;
            }
            else
            {
                AddRow(tasks, columns, line, input, name);
            }
        }
        return new(tasks, columns, input.Encoding ?? Encoding.UTF8, torn, input.IsUnterminated);
    }

    /// <summary>Finds the first header, below any titles. An empty file has none, nor has one that ends within it.</summary>
    private static (StatsColumns? Columns, bool IsTorn) ReadHeader(InputReader input, CancellationToken cancel)
    {
        InputException? refusal = null;
        for (int titles = 0; titles <= Limits.TitleLines && NextLine(input, cancel) is { } line; titles++)
        {
            if (refusal is null && input.IsUnterminated && StatsColumns.IsStartOfHeader(line))
                return (null, true);
            if (StatsColumns.OfHeader(line) is { } header)
                return (header, false);

            // If no header follows, the fault is on the first line, unless a later one was meant as the header.
            if (refusal is null || line.Contains("shots", StringComparison.OrdinalIgnoreCase))
                refusal = input.Error(StatsColumns.Fault(line));
            if (StatsColumns.StartsLikeRow(line) || !TableText.IsTitle(line, word => word.All(char.IsAsciiDigit)))
                break;
        }
        return refusal is null ? (null, false) : throw refusal;
    }

    /// <summary>The next line that is not blank, or null at the end.</summary>
    private static string? NextLine(InputReader input, CancellationToken cancel)
    {
        while (input.ReadLine(Limits.LineBytes, wait: true, cancel, out var bytes) == ReadStatus.Read)
        {
            // Files joined with cat repeat the header, and perhaps the byte-order mark.
            string line = Encoding.UTF8.GetString(bytes).TrimStart('\uFEFF');
            if (!line.AsSpan().Trim(" \t,;").IsEmpty)
                return line;
        }
        return null;
    }

    private static void AddRow(SavedTasks tasks, StatsColumns columns, string line, InputReader input, string name)
    {
        try
        {
            tasks.AddRow(columns.Parse(line), name);
        }
        catch (FormatException e)
        {
            throw input.Error($"{e.Message}; mend or remove this line");
        }
    }
}
