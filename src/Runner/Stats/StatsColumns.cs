using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using CsvHelper;

namespace ActorDecoder.Runner;

/// <summary>The columns of a sinter CSV as its header gives them, and the way between a line and a row.</summary>
internal sealed partial class StatsColumns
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

    // The counts may be left out if they come last.
    private int LeastCells => names[^1] == Names[^1] ? names.Length - 1 : names.Length;

    /// <summary>The columns that a line names, or null if it is no header.</summary>
    public static StatsColumns? OfHeader(string line) =>
        !line.Contains("strong_id", StringComparison.OrdinalIgnoreCase) ? null
        : ",;\t".Select(separator => new StatsColumns(line, separator))
            .FirstOrDefault(columns => Required.All(name => columns.names.Count(given => given == name) == 1));

    /// <summary>Whether a line is our header without its end.</summary>
    public static bool IsStartOfHeader(string line) =>
        line.Length < Header.Length && Header.StartsWith(line, StringComparison.Ordinal);

    /// <summary>Whether a line starts with three counts, as a row does in sinter's order of the columns.</summary>
    public static bool StartsLikeRow(string line) => ThreeCounts().IsMatch(line);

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

    /// <summary>
    /// Whether a last line without a line end is the start of a row that a kill or a full disk cut short. A row that has all of
    /// its cells is never that, even if something is wrong with it, and nor is other text.
    /// </summary>
    public bool IsCutShort(string line)
    {
        // A crash can leave zeros, and a cut within a character of UTF-16 leaves U+FFFD.
        line = line.TrimEnd('\0', '\uFFFD');
        if (line.Trim().Length == 0)
            return true;
        if (names[0] == "shots" && !char.IsAsciiDigit(line.TrimStart(' ', '"').FirstOrDefault()))
            return false;
        if (HasOpenQuote(line))
            return true;

        string[] cells = RowFile.Cells(line, dialect);
        if (cells.Length < LeastCells || cells[LeastCells - 1].Length == 0 || PythonJson.IsCutShort(cells[^1]))
            return true;
        return AreOurs && IsOurRowWithoutCounts(line);
    }

    /// <exception cref="FormatException">The line is no row, for the reason in the message.</exception>
    public TaskStats Parse(string line)
    {
        if (HasOpenQuote(line))
            throw new FormatException("a quote is not closed");
        string[] cells = RowFile.Cells(line, dialect);
        if (cells.Length < LeastCells || cells.Skip(names.Length).Any(cell => cell.Length > 0))
            throw new FormatException($"the row has {cells.Length} cells, but the header has {names.Length}");
        string Cell(string name) => cells.ElementAtOrDefault(Array.IndexOf(names, name)) ?? "";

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
        {
            throw new FormatException(
                $"{row.Errors} errors and {row.Discards} discards are more than the row's {row.Shots} shots");
        }
        ReadCounts(Cell("custom_counts"), row);
        return row;
    }

    private static bool HasOpenQuote(string line) => line.AsSpan().Count('"') % 2 != 0;

    // Our own rows always have counts, so one that ends before them is cut short, though it would be a whole row of sinter's.
    private static bool IsOurRowWithoutCounts(string line) =>
        OurRowUpToCounts().Match(line) is { Success: true } match
        && Enum.GetValues<DecoderKind>().Any(decoder => decoder.Word() == match.Groups["decoder"].Value)
        && line.Contains("\"\"seed\"\":", StringComparison.Ordinal);

    // A count may be negative: sinter lets a sampler sum anything in it.
    private static void ReadCounts(string text, TaskStats row)
    {
        if (text.Length == 0 || Json("custom_counts", text) is not { ValueKind: not JsonValueKind.Null } counts)
            return;
        if (counts.ValueKind != JsonValueKind.Object)
            throw new FormatException("custom_counts must be a JSON object");
        foreach (var count in counts.EnumerateObject())
        {
            string value = count.Value.GetRawText();

            // To Python, a truth value is a whole number.
            if (!Flag.TryParseWhole(value switch { "true" => "1", "false" => "0", _ => value }, out long number))
            {
                throw new FormatException(
                    $"the count {Spelling.Shorten(count.Name)} is \"{Spelling.Shorten(value)}\"; it must be a whole number");
            }
            row.Counts[count.Name] = number;
        }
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
            return PythonJson.Parse(text);
        }
        catch (Exception e) when (e is JsonException or InvalidOperationException or ArgumentException)
        {
            throw new FormatException($"{name} is not valid JSON: {Spelling.Shorten(text)}", e);
        }
    }

    [GeneratedRegex(@"^(?:[ ""]*[0-9]+[ ""]*[,;\t]){3}")]
    private static partial Regex ThreeCounts();

    [GeneratedRegex("""^[0-9]+,[0-9]+,0,[0-9.]+,(?<decoder>[a-z-]+),[0-9a-f]{64},"(?>[^"]+|"")*",?$""")]
    private static partial Regex OurRowUpToCounts();
}
