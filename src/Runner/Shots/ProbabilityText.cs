using System.Text;

namespace ActorDecoder.Runner;

/// <summary>The lines of a table of probabilities, as people, NumPy and spreadsheets write them.</summary>
internal static class ProbabilityText
{
    /// <summary>A line up to its comment. A spreadsheet's #N/A or the like is a cell, and stays.</summary>
    public static string WithoutComment(ReadOnlySpan<byte> line)
    {
        int comment = line.IndexOf((byte)'#');
        bool isComment = comment >= 0 && !TableText.StartsWithSpreadsheetError(line[comment..]);
        return Encoding.UTF8.GetString(isComment ? line[..comment] : line);
    }

    /// <summary>The cells of a line without the empty ones at its end, and without the brackets that NumPy prints.</summary>
    public static string[] Cells(string line)
    {
        // A tab at the start stands for an empty cell: the one above pandas' index.
        line = line.Trim(' ', '[', ']').TrimEnd(',', ' ', ']');

        // A spreadsheet that separates by semicolons or tabs may write decimal commas.
        string[] cells;
        if (line.Contains(';') || (line.Trim().Contains('\t') && !line.Contains('.')))
            cells = line.Replace(',', '.').Split(';', '\t');
        else if (line.Contains(','))
            cells = line.Split(',');
        else
            cells = line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);

        cells = Array.ConvertAll(cells, cell => cell.Trim().Trim('"').Trim());
        return cells[..(Array.FindLastIndex(cells, cell => cell.Length > 0) + 1)];
    }

    public static bool IsTitle(string line) => TableText.IsTitle(line, word => Flag.ParseProbability(word) is not null);

    public static double Parse(string cell, InputReader input) =>
        Flag.ParseProbability(cell)
            ?? throw input.Error($"\"{Spelling.Shorten(cell)}\" is no probability; it must be a number from 0 to 1");
}
