using System.Globalization;
using CsvHelper;

namespace ActorDecoder.Runner;

/// <summary>The way between a <see cref="ShotRow"/> and its line of shots.csv.</summary>
internal static class ShotLine
{
    // Far above any real count, and low enough that sums and chart margins stay finite.
    private const double LeastValue = 1e-30, MostValue = 1e15;

    private static readonly string[] Columns =
        ["task", .. StudyTask.KeyColumns, "shot", "verdict", .. ShotRow.Measures.Select(ShotRow.Column), "mismatch", "active"];

    private static readonly int ShotColumn = Array.IndexOf(Columns, "shot");
    private static readonly CsvReaderOptions Dialect = new() { HasHeader = false, BufferSize = 1024 };

    public static string Header { get; } = string.Join(',', Columns);

    public static string Format(StudyTask task, ShotRow row) =>
        Csv.Line([task.Id, .. task.Key, row.Shot, row.Verdict.Word(), .. row.Values, string.Join(' ', row.Mismatch),
            string.Join(' ', row.Active)]);

    /// <exception cref="FormatException">The line is no row, for the reason in the message.</exception>
    public static (string Id, string Code, string Engine, ShotRow Row) Parse(string line)
    {
        if (line.AsSpan().Count('"') % 2 != 0)
            throw new FormatException("a quote is not closed");
        string[] cells = RowFile.Cells(line, Dialect);
        if (cells.Length != Columns.Length)
            throw new FormatException($"the row has {cells.Length} cells, but the header has {Columns.Length}");

        FormatException Bad(int column, string allowed) =>
            new($"{Columns[column]} is \"{Spelling.Shorten(cells[column])}\"; it must be {allowed}");
        int[] List(int column) =>
        [
            .. cells[column].Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(word =>
                int.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out int value) ? value
                    : throw Bad(column, "whole numbers with spaces between")),
        ];
        double Value(Measure measure)
        {
            int column = ShotColumn + 2 + (int)measure;
            if (measure >= Measure.Hops && cells[column].Length == 0)
                return double.NaN;
            bool isNumber = double.TryParse(cells[column], NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
            return isNumber && value is 0 or (>= LeastValue and <= MostValue) ? value : throw Bad(column, "a number, at least 0");
        }

        if (!long.TryParse(cells[ShotColumn], NumberStyles.None, CultureInfo.InvariantCulture, out long shot))
            throw Bad(ShotColumn, "a whole number");
        if (Enum.GetValues<Verdict>().Where(each => each.Word() == cells[ShotColumn + 1]).ToArray() is not [var verdict])
            throw Bad(ShotColumn + 1, "success, stalled, logical or undetermined");
        double[] values = [.. ShotRow.Measures.Select(Value)];
        var row = new ShotRow(shot, verdict, values, Mismatch: List(Columns.Length - 2), Active: List(Columns.Length - 1));
        return (cells[0], Csv.Unguarded(cells[1]), cells[ShotColumn - 1], row);
    }
}
