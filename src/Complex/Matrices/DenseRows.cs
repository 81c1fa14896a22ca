using System.Text;

namespace ActorDecoder.Complex;

/// <summary>Collects a matrix from the cells of its rows, as text, and sees to it that all rows have one length.</summary>
internal sealed class DenseRows(string name)
{
    public const string NoMatrix = "the file holds no matrix; give MatrixMarket, alist, .npz, .npy or rows of 0 and 1";

    private readonly MatrixBuilder builder = new(name, firstIndex: 1);
    private int row, column;
    private int? columns;

    /// <summary>Whether cells were added since the last row ended.</summary>
    public bool IsWithinRow => column > 0;

    /// <summary>What parts the cells of a line. Where semicolons or tabs do, a comma is a decimal mark.</summary>
    public static byte Separator(ReadOnlySpan<byte> line)
    {
        foreach (byte separator in ";\t,"u8)
        {
            if (line.Contains(separator))
                return separator;
        }
        return (byte)' ';
    }

    public static ReadOnlySpan<byte> Unquote(ReadOnlySpan<byte> cell) => cell.Trim(" \""u8);

    /// <summary>Whether a word is an entry, or a row of bits of which at most one is mistyped.</summary>
    public static bool LooksLikeEntries(ReadOnlySpan<byte> word)
    {
        int bits = word.Count((byte)'0') + word.Count((byte)'1');
        return IsTruthValue(word)
            || (word.Length > 3 && bits >= word.Length - 1)
            || (TextScanner.TryNumber(word, out double value) && MatrixBuilder.IsEntry(value));
    }

    public static int CountCells(ReadOnlySpan<byte> line)
    {
        byte separator = Separator(line);
        int cells = 0;
        foreach (var range in line.Split(separator))
        {
            if (separator != ' ' || !line[range].IsEmpty)
                cells++;
        }
        return cells;
    }

    /// <summary>Refuses the dots that NumPy, pandas and Julia print in place of most of a large matrix.</summary>
    public static void RefuseElision(TextScanner scanner, ReadOnlySpan<byte> text)
    {
        if (text.IndexOf("..."u8) >= 0 || text.IndexOf("…"u8) >= 0 || text.IndexOf("⋮"u8) >= 0)
        {
            throw scanner.Error("the matrix was printed with \"...\" in place of some of its entries; "
                + "save all of it, as numpy.savetxt or scipy.io.mmwrite does");
        }
    }

    /// <summary>Takes the length of the rows from a header.</summary>
    public void ExpectColumns(int count) => columns = count;

    /// <summary>Adds cells, or a run of bits such as 0110, to the current row.</summary>
    public void AddCells(TextScanner scanner, ReadOnlySpan<byte> text, bool skipLabel)
    {
        if (!skipLabel && !text.ContainsAnyExcept("01"u8))
        {
            foreach (byte bit in text)
                AddEntry(bit == '1');
            return;
        }

        RefuseElision(scanner, text);
        byte separator = Separator(text);
        foreach (var range in text.Split(separator))
        {
            var cell = Unquote(text[range]);
            if (cell.IsEmpty && separator == ' ')
                continue;
            if (skipLabel)
                skipLabel = false;
            else
                AddEntry(IsOne(scanner, cell));
        }
    }

    /// <summary>Ends the current row, if it has any cells.</summary>
    public void EndRow(TextScanner scanner)
    {
        if (!IsWithinRow)
            return;
        columns ??= column;
        if (column != columns)
        {
            throw scanner.Error(
                $"this row has {column:N0} entries, but the lines before it have {columns:N0}; the file may be truncated");
        }
        row++;
        if (Math.Max(row, column) > Limits.MatrixSide)
            MatrixBuilder.CheckShape(scanner.Place, row, column);
        column = 0;
    }

    public SparseMatrix Build() =>
        row > 0 ? builder.Build(row, columns!.Value) : throw new InputException($"{name}: {NoMatrix}");

    private static bool IsTruthValue(ReadOnlySpan<byte> cell) =>
        Ascii.EqualsIgnoreCase(cell, "true"u8) || Ascii.EqualsIgnoreCase(cell, "false"u8);

    private static bool IsOne(TextScanner scanner, ReadOnlySpan<byte> cell)
    {
        if (cell.IsEmpty)
            throw scanner.Error("a cell is empty; write 0 for no entry");
        if (cell.Length > 1 && IsTruthValue(cell))
            return cell.Length == "true".Length;

        // "1,00" has a decimal comma.
        if (cell is [_, (byte)',', _, ..] && !cell[2..].ContainsAnyExcept((byte)'0'))
            cell = cell[..1];

        // "01" is a group of bits whose neighbours were lost, not the number one.
        if (cell is [(byte)'0', >= (byte)'0' and <= (byte)'9', ..])
            throw scanner.Error(MatrixBuilder.NoEntry(TextScanner.Quote(cell)));
        return scanner.IsOne(cell);
    }

    private void AddEntry(bool isOne)
    {
        if (isOne)
            builder.Add(row, column);
        column++;
    }
}
