namespace ActorDecoder.Core;

/// <summary>Recognises what people and spreadsheets put into the text of a table, beside its rows.</summary>
internal static class TableText
{
    private static readonly char[] Separators = [' ', '\t', ',', ';', '"', '[', ']', '(', ')'];

    // These start with a letter, but are cells of a row that went wrong.
    private static readonly string[] MissingValues = ["nan", "na", "n/a", "inf", "infinity", "none", "null"];

    /// <summary>
    /// Whether a line above the table's first row is a title or Excel's <c>sep=;</c>: it has a word of text, and at most half
    /// of its words could be cells. So a first row with one damaged cell is no title, and is refused rather than passed over.
    /// </summary>
    /// <param name="line">The line.</param>
    /// <param name="isCell">Whether a word could be a cell of this kind of table.</param>
    public static bool IsTitle(string line, Func<string, bool> isCell)
    {
        string[] words = line.Split(Separators, StringSplitOptions.RemoveEmptyEntries);
        string[] others = [.. words.Where(word => !isCell(word) && !MissingValues.Contains(word.ToLowerInvariant()))];
        return others.Any(word => char.IsLetter(word[0])) && 2 * others.Length >= words.Length;
    }

    /// <summary>Whether a line starts with #N/A, #REF! or the like. Taken for a comment, that would drop its row.</summary>
    public static bool StartsWithSpreadsheetError(ReadOnlySpan<byte> line) =>
        line.StartsWith("#N/A"u8) || line.StartsWith("#DIV/0!"u8) || line.StartsWith("#VALUE!"u8) || line.StartsWith("#REF!"u8)
        || line.StartsWith("#NAME?"u8) || line.StartsWith("#NUM!"u8) || line.StartsWith("#NULL!"u8);
}
