using System.Text;

namespace ActorDecoder.Complex;

/// <summary>A matrix with a row on each line, as NumPy, pandas, MATLAB, spreadsheets and people write it.</summary>
internal static class DenseText
{
    public static SparseMatrix Read(ReadOnlySpan<byte> text, string name)
    {
        var scanner = new TextScanner(text, name);
        var builder = new MatrixBuilder(name, firstIndex: 1);
        var (rows, columns, labelled) = (0, -1, false);
        while (scanner.NextDataLine())
        {
            var line = scanner.Line.TrimStart("[ "u8).TrimEnd("],; \t"u8);
            if (line.IsEmpty || (columns < 0 && line.StartsWith("sep="u8)))
                continue;
            if (columns < 0 && HeaderCells(line, out labelled) is > 0 and int named)
            {
                columns = named;
                continue;
            }
            labelled &= columns >= 0;
            int count = ReadRow(scanner, line, labelled, builder, rows++);
            if (columns >= 0 && count != columns)
                throw scanner.Error($"this row has {count:N0} entries, but the lines before it have {columns:N0}; the file may be truncated");
            columns = count;
            if (Math.Max(rows, columns) > Limits.MatrixSide)
                MatrixBuilder.CheckShape(scanner.Place, rows, columns);
        }
        return rows > 0 ? builder.Build(rows, columns) : throw new InputException($"{name}: the file holds no matrix");
    }

    private static int ReadRow(TextScanner scanner, ReadOnlySpan<byte> line, bool labelled, MatrixBuilder builder, int row)
    {
        int column = 0;
        if (!labelled && !line.ContainsAnyExcept("01"u8))
        {
            for (; column < line.Length; column++)
            {
                if (line[column] == '1')
                    builder.Add(row, column);
            }
            return column;
        }

        byte separator = Separator(line);
        foreach (var range in line.Split(separator))
        {
            var cell = Unquote(line[range]);
            if (cell.IsEmpty && separator == ' ')
                continue;
            if (labelled)
                labelled = false;
            else if (IsOne(scanner, cell))
                builder.Add(row, column++);
            else
                column++;
        }
        return column;
    }

    // Where semicolons or tabs part the cells, a comma is a decimal mark.
    private static byte Separator(ReadOnlySpan<byte> line) =>
        (byte)(line.Contains((byte)';') ? ';' : line.Contains((byte)'\t') ? '\t' : line.Contains((byte)',') ? ',' : ' ');

    private static ReadOnlySpan<byte> Unquote(ReadOnlySpan<byte> cell) => cell.Trim(" \""u8);

    private static bool IsOne(TextScanner scanner, ReadOnlySpan<byte> cell)
    {
        if (cell.Length > 1 && IsTruthValue(cell))
            return cell.Length == "true".Length;
        if (cell is [_, (byte)',', _, ..] && !cell[2..].ContainsAnyExcept((byte)'0'))
            cell = cell[..1];
        // "01" is a group of bits whose neighbours were lost, not the number one.
        if (cell is [(byte)'0', >= (byte)'0' and <= (byte)'9', ..])
            throw scanner.Error(MatrixBuilder.NoEntry(TextScanner.Quote(cell)));
        return cell.IsEmpty ? throw scanner.Error("a cell is empty; write 0 for no entry") : scanner.IsOne(cell);
    }

    private static bool IsTruthValue(ReadOnlySpan<byte> cell) => Ascii.EqualsIgnoreCase(cell, "true"u8) || Ascii.EqualsIgnoreCase(cell, "false"u8);

    /// <summary>
    /// The number of columns that a header names, or 0 if the line is none. A header counts 0, 1, 2, ... or holds only
    /// names, and an empty first cell stands above a column of row labels.
    /// </summary>
    private static int HeaderCells(ReadOnlySpan<byte> line, out bool labelled)
    {
        byte separator = Separator(line);
        var (cells, counts, names) = (0, true, true);
        labelled = false;
        foreach (var range in line.Split(separator))
        {
            var cell = Unquote(line[range]);
            if (cell.IsEmpty && range.Start.Value == 0)
            {
                labelled = true;
                continue;
            }
            counts &= TextScanner.TryNumber(cell, out double value) && value == cells;
            names &= !cell.IsEmpty && char.IsAsciiLetter((char)cell[0]) && !IsTruthValue(cell) && !double.IsNaN(value);
            cells++;
            if (!counts && !names)
                return 0;
        }
        return cells > 2 && separator != ' ' ? cells : 0;
    }
}
