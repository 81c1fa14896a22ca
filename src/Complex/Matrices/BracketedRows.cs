namespace ActorDecoder.Complex;

/// <summary>
/// A matrix as a program prints it. In NumPy, Python, Sage and GAP each row has its own brackets, and may be wrapped over
/// lines or share one. In MATLAB and Julia one pair holds all rows, which end at a semicolon or with their line.
/// </summary>
internal static class BracketedRows
{
    /// <summary>Reads from the scanner's current line, which holds the first bracket, to the end of the text.</summary>
    public static void Read(TextScanner scanner, DenseRows rows)
    {
        bool rowsHaveBrackets = HasSecondBracket(scanner);
        bool isInnermost = false;
        int depth = 0;
        do
        {
            for (var rest = scanner.Line; !rest.IsEmpty;)
            {
                int end = rowsHaveBrackets ? rest.IndexOfAny("[]"u8) : rest.IndexOfAny("[];"u8);
                var text = (end < 0 ? rest : rest[..end]).Trim(", \t"u8);
                byte mark = end < 0 ? (byte)'\n' : rest[end];
                rest = end < 0 ? [] : rest[(end + 1)..];

                if (isInnermost && mark != '[')
                    rows.AddCells(scanner, text, skipLabel: false);
                else
                    CheckOutsideRows(scanner, text, depth);
                if (isInnermost && (mark == ']' || !rowsHaveBrackets))
                    rows.EndRow(scanner);

                if (mark is (byte)'[' or (byte)']')
                {
                    isInnermost = mark == '[';
                    depth += isInnermost ? 1 : -1;
                }
                if (depth < 0)
                    throw scanner.Error("this ] closes nothing");
                if (mark == '[' && rows.IsWithinRow)
                    throw scanner.Error("a [ stands within a row; is the ] of the row before it missing?");
            }
        }
        while (scanner.NextDataLine());
        if (depth > 0)
            throw scanner.Error("a [ is never closed; the file may be truncated");
    }

    private static bool HasSecondBracket(TextScanner scanner)
    {
        int brackets = scanner.Line.Count((byte)'[');
        while (brackets < 2 && scanner.NextDataLine())
            brackets += scanner.Line.Count((byte)'[');
        return brackets >= 2;
    }

    // Around the matrix may stand "array(" and ", dtype=uint8)". Entries there, or anything between rows, would be lost.
    private static void CheckOutsideRows(TextScanner scanner, ReadOnlySpan<byte> text, int depth)
    {
        text = text.Trim("; \t"u8);
        DenseRows.RefuseElision(scanner, text);
        if (!text.IsEmpty && (depth > 0 || char.IsAsciiDigit((char)text[0])))
            throw scanner.Error($"{TextScanner.Quote(text)} stands outside the brackets of a row");
    }
}
