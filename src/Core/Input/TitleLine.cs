namespace ActorDecoder.Core;

/// <summary>Recognises what people and spreadsheets put above a table: a title, a date, or Excel's <c>sep=;</c>.</summary>
internal static class TitleLine
{
    private static readonly char[] Separators = [' ', '\t', ',', ';', '"', '[', ']', '(', ')'];

    // These start with a letter, but are cells of a row that went wrong.
    private static readonly string[] MissingValues = ["nan", "na", "n/a", "inf", "infinity", "none", "null"];

    /// <summary>
    /// Whether a line above the table's first row is a title: it has a word of text, and at most half of its words could be
    /// cells of the table. So a first row with one damaged cell is no title, and is refused rather than passed over.
    /// </summary>
    /// <param name="line">The line.</param>
    /// <param name="isCell">Whether a word could be a cell of this kind of table.</param>
    public static bool Is(string line, Func<string, bool> isCell)
    {
        string[] words = line.Split(Separators, StringSplitOptions.RemoveEmptyEntries);
        string[] others = [.. words.Where(word => !isCell(word) && !MissingValues.Contains(word.ToLowerInvariant()))];
        return others.Any(word => char.IsLetter(word[0])) && 2 * others.Length >= words.Length;
    }
}
