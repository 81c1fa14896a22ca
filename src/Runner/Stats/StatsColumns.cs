using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using CsvHelper;

namespace ActorDecoder.Runner;

/// <summary>The columns of a sinter CSV as its header gives them, and the way between a line and a row.</summary>
internal sealed class StatsColumns
{
    public const string Header = "shots,errors,discards,seconds,decoder,strong_id,json_metadata,custom_counts";

    // Older releases of sinter have no custom_counts.
    private static readonly string[] Names = Header.Split(','), Required = Names[..^1];

    private readonly CsvReaderOptions dialect;
    private readonly string[] names;

    private StatsColumns(string line, char separator)
    {
        dialect = new() { Separator = separator, HasHeader = false, TrimWhitespace = true, BufferSize = 1024 };
        names = [.. RowFile.Cells(line, dialect).Select(name => name.ToLowerInvariant())];
    }

    /// <summary>Whether rows as <see cref="Format"/> writes them fit under this header.</summary>
    public bool AreOurs => dialect.Separator == ',' && names.SequenceEqual(Names);

    /// <summary>The columns that a line names, or null if it is no header.</summary>
    public static StatsColumns? OfHeader(string line) =>
        !line.Contains("strong_id", StringComparison.OrdinalIgnoreCase) ? null
        : ",;\t".Select(separator => new StatsColumns(line, separator))
            .FirstOrDefault(columns => Required.All(name => columns.names.Count(given => given == name) == 1));

    /// <summary>Why a first line is no header.</summary>
    public static string Fault(string line) =>
        Required.Where(name => !line.Contains(name, StringComparison.OrdinalIgnoreCase)).ToArray() is [var missing]
            ? $"the header has no column {missing}" : $"this is no sinter CSV, which starts with the header {Header}";

    /// <summary>
    /// A row as a line, with its end. Users' text stands only within JSON, so no spreadsheet takes it for a formula.
    /// </summary>
    public static string Format(TaskStats row)
    {
        static string Quoted(string json) => $"\"{json.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
        var counts = new JsonObject(row.Counts.Select(count => KeyValuePair.Create(count.Key, (JsonNode?)count.Value)));
        return $"{row.Shots},{row.Errors},{row.Discards},{row.Seconds:0.######},{row.Decoder},{row.StrongId},"
            + $"{Quoted(row.Metadata.GetRawText())},{Quoted(counts.ToJsonString())}\n";
    }

    /// <exception cref="FormatException">The line is no row, for the reason in the message.</exception>
    public TaskStats Parse(string line)
    {
        if (line.AsSpan().Count('"') % 2 != 0)
            throw new FormatException("a quote is not closed");
        string[] cells = RowFile.Cells(line, dialect);
        if (cells.Length < names.Length - (names[^1] == Names[^1] ? 1 : 0) || cells.Skip(names.Length).Any(cell => cell.Length > 0))
            throw new FormatException($"the row has {cells.Length} cells, but the header has {names.Length}");
        string Cell(string name) => Array.IndexOf(names, name) is >= 0 and var column && column < cells.Length ? cells[column] : "";

        var row = new TaskStats(Cell("strong_id"), Cell("decoder"), Json("json_metadata", Cell("json_metadata")))
        {
            Shots = Whole("shots", Cell("shots")),
            Errors = Whole("errors", Cell("errors")),
            Discards = Whole("discards", Cell("discards")),
            Seconds = Seconds(Cell("seconds")),
        };
        if (row.StrongId.Length == 0)
            throw new FormatException("strong_id is empty");
        if (row.Errors > row.Shots - row.Discards)
            throw new FormatException($"{row.Errors} errors and {row.Discards} discards are more than the row's {row.Shots} shots");
        if (Cell("custom_counts") is { Length: > 0 } text
            && Json("custom_counts", text) is { ValueKind: not JsonValueKind.Null } counts)
        {
            if (counts.ValueKind != JsonValueKind.Object)
                throw new FormatException("custom_counts must be a JSON object");
            foreach (var count in counts.EnumerateObject())
                row.Counts[count.Name] = Whole($"the count {Spelling.Shorten(count.Name)}", count.Value.GetRawText());
        }
        return row;
    }

    private static long Whole(string name, string text) =>
        Flag.TryParseWhole(text, out long value) && value >= 0 ? value
        : throw new FormatException($"{name} is \"{Spelling.Shorten(text)}\"; it must be a whole number, at least 0");

    private static double Seconds(string text) =>
        double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && value is >= 0 and < 1e18 ? value
        : throw new FormatException($"seconds is \"{Spelling.Shorten(text)}\"; it must be a number, at least 0");

    private static JsonElement Json(string name, string text)
    {
        try
        {
            // Half of a surrogate pair passes the parser, and would only throw where the string is used.
            var value = JsonElement.Parse(text, new JsonDocumentOptions { MaxDepth = Limits.Nesting });
            if (text.Contains("\\u", StringComparison.Ordinal))
                value.WriteTo(new Utf8JsonWriter(Stream.Null));
            return value;
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException or ArgumentException)
        {
            throw new FormatException($"{name} is not valid JSON: {Spelling.Shorten(text)}", e);
        }
    }
}
