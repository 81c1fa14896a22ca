using System.Text;

namespace ActorDecoder.Complex;

/// <summary>A matrix with a row on each line, as NumPy, pandas, MATLAB, spreadsheets and people write it.</summary>
internal static class DenseText
{
    public static SparseMatrix Read(ReadOnlySpan<byte> text, string name)
    {
        var scanner = new TextScanner(text, name);
        var rows = new DenseRows(name);
        var header = SkipToFirstRow(ref scanner);
        if (scanner.Line.IsEmpty)
            throw scanner.Error(DenseRows.NoMatrix);
        if (scanner.Line.Contains((byte)'['))
            BracketedRows.Read(scanner, rows);
        else
            ReadLines(scanner, header, rows);
        return rows.Build();
    }

    /// <summary>Passes titles and the header, and returns the header if there is one.</summary>
    private static Header? SkipToFirstRow(ref TextScanner scanner)
    {
        Header? header = null;
        for (int titles = 0; titles <= Limits.TitleLines && scanner.NextDataLine();)
        {
            var line = WithoutPadding(scanner.Line);
            if (line.IsEmpty)
                continue;
            if (Header.Of(line) is { } found)
                header = found;
            else if (!IsTitle(line))
                break;
            titles++;
        }
        return header;
    }

    // In "hx = np.array([" the matrix has begun.
    private static bool IsTitle(ReadOnlySpan<byte> line) =>
        line.Length <= Limits.LineBytes
        && line.Count((byte)'[') == line.Count((byte)']')
        && TableText.IsTitle(Encoding.UTF8.GetString(line), word => DenseRows.LooksLikeEntries(Encoding.UTF8.GetBytes(word)));

    private static void ReadLines(TextScanner scanner, Header? header, DenseRows rows)
    {
        // Rows with one cell more than the header names start with a label, as pandas' index is.
        int cells = DenseRows.CountCells(WithoutPadding(scanner.Line));
        bool hasLabels = header is not null && cells == header.Columns + 1 && (header.IsCertain || HasAnyLabel(scanner));
        if (header is { IsCertain: true })
            rows.ExpectColumns(header.Columns);
        do
        {
            var line = WithoutPadding(scanner.Line);
            if (line.IsEmpty)
                continue;
            rows.AddCells(scanner, line, skipLabel: hasLabels);
            rows.EndRow(scanner);
        }
        while (scanner.NextDataLine());
    }

    /// <summary>Whether the first cell of the current line, or of a later one, is no entry.</summary>
    private static bool HasAnyLabel(TextScanner scanner)
    {
        do
        {
            var line = WithoutPadding(scanner.Line);
            int end = line.IndexOf(DenseRows.Separator(line));
            if (end > 0 && !DenseRows.LooksLikeEntries(DenseRows.Unquote(line[..end])))
                return true;
        }
        while (scanner.NextDataLine());
        return false;
    }

    // A spreadsheet fills every line up to the width of its widest.
    private static ReadOnlySpan<byte> WithoutPadding(ReadOnlySpan<byte> line) => line.TrimEnd(",; \t"u8);

    /// <summary>A line that numbers or names the columns.</summary>
    /// <param name="Columns">The columns, without the one of the row labels.</param>
    /// <param name="IsCertain">
    /// Whether it counts from 0 or 1, or has an empty cell above the row labels. Any other line of names may be a title.
    /// </param>
    private sealed record Header(int Columns, bool IsCertain)
    {
        // "0,1" is a row of a matrix.
        private const int LeastColumns = 3;

        public static Header? Of(ReadOnlySpan<byte> line)
        {
            byte separator = DenseRows.Separator(line);
            int names = 0, numbers = 0, firstNumber = 0;
            foreach (var range in line.Split(separator))
            {
                var cell = DenseRows.Unquote(line[range]);
                if (cell.IsEmpty && (separator == ' ' || range.Start.Value == 0))
                    continue;
                if (numbers == 0 && IsName(cell))
                {
                    names++;
                    continue;
                }
                if (!TextScanner.TryNumber(cell, out double number))
                    return null;
                if (numbers == 0 && number == 1)
                    firstNumber = 1;
                if (number != firstNumber + numbers)
                    return null;
                numbers++;
            }

            // One name before the numbers stands above the row labels.
            if (numbers >= LeastColumns && names <= 1)
                return new(numbers, IsCertain: true);
            return numbers == 0 && names >= LeastColumns ? new(names, IsCertain: line[0] == separator) : null;
        }

        private static bool IsName(ReadOnlySpan<byte> cell) =>
            !cell.IsEmpty && char.IsAsciiLetter((char)cell[0]) && !cell.Contains((byte)'[')
            && !DenseRows.LooksLikeEntries(cell) && !TextScanner.TryNumber(cell, out _);
    }
}
