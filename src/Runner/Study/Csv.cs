using System.Globalization;

namespace ActorDecoder.Runner;

/// <summary>The lines of a study's tables.</summary>
internal static class Csv
{
    /// <summary>A line with its end. NaN is an empty cell.</summary>
    public static string Line(params IEnumerable<object> cells) => string.Join(',', cells.Select(Cell)) + "\n";

    /// <summary>A cell's text without the apostrophe that guards it against spreadsheets.</summary>
    public static string Unguarded(string cell) => cell.StartsWith('\'') && LooksLikeFormula(cell[1..]) ? cell[1..] : cell;

    private static bool LooksLikeFormula(string text) => text.TrimStart() is ['=' or '+' or '-' or '@', ..];

    private static string Cell(object value) => value switch
    {
        string text => Text(text),
        double number => double.IsNaN(number) ? "" : number.ToString("G12", CultureInfo.InvariantCulture),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
    };

    // A row stays on one line, so that a torn one can be told; and an apostrophe keeps a spreadsheet from running a name as a
    // formula.
    private static string Text(string text)
    {
        text = text.Any(char.IsControl) ? string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c)) : text;
        text = LooksLikeFormula(text) ? "'" + text : text;
        return text.AsSpan().ContainsAny(",;\"") ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
    }
}
