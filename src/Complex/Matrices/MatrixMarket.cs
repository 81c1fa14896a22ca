using System.Text;
using System.Text.RegularExpressions;

namespace ActorDecoder.Complex;

/// <summary>NIST's MatrixMarket format, with the extensions of QDistRnd that make sense over GF(2).</summary>
internal static partial class MatrixMarket
{
    /// <summary>Whether a text has the banner, with nothing but comments above it.</summary>
    public static bool Starts(ReadOnlySpan<byte> text)
    {
        var scanner = new TextScanner(text, "");
        return FindBanner(ref scanner);
    }

    public static SparseMatrix Read(ReadOnlySpan<byte> text, string name)
    {
        var scanner = new TextScanner(text, name);
        FindBanner(ref scanner);
        scanner.Word();
        Choice(ref scanner, "object", "matrix");
        bool dense = Choice(ref scanner, "format", "coordinate", "array") == "array";
        bool pattern = Choice(ref scanner, "field", "integer", "unsigned-integer", "real", "double", "pattern") == "pattern";
        string symmetry = Choice(ref scanner, "symmetry", "general", "symmetric", "skew-symmetric");
        if (dense && pattern)
            throw scanner.Error("an array cannot have the field pattern");
        SkipComments(ref scanner);

        int rows = scanner.Integer("number of rows", 0, Limits.MatrixSide);
        int columns = scanner.Integer("number of columns", 0, Limits.MatrixSide);
        bool mirrored = symmetry != "general";
        if (mirrored && rows != columns)
            throw scanner.Error($"a {symmetry} matrix must be square, not {rows} x {columns}");
        // A mirrored array lists each column from the diagonal down or, if skew, from just below it.
        int below = symmetry == "skew-symmetric" ? 1 : 0;
        long cells = mirrored ? (long)rows * (rows + 1 - (2 * below)) / 2 : (long)rows * columns;
        long count = dense ? cells : scanner.Integer("number of entries", 0, Limits.MatrixEntries);
        scanner.EndLine();
        if (count > text.Length)
        {
            throw scanner.Error(
                $"the header promises {count:N0} entries, but the file has only {text.Length:N0} bytes; it may be truncated");
        }

        var builder = new MatrixBuilder(name, firstIndex: 1);
        var (row, column) = (below - 1, 0);
        for (long entry = 0; entry < count; entry++)
        {
            if (scanner.Line.IsEmpty && !scanner.NextDataLine())
                throw scanner.Error($"the file is truncated: it ends after {entry:N0} of {count:N0} entries");
            if (!dense)
                (row, column) = (scanner.Integer("row", 1, rows) - 1, scanner.Integer("column", 1, columns) - 1);
            else if (++row == rows)
                (row, column) = (mirrored ? column + 1 + below : 0, column + 1);
            if (pattern || scanner.IsOne(scanner.Word()))
            {
                builder.Add(row, column);
                if (mirrored && row != column)
                    builder.Add(column, row);
            }
            if (!dense)
                scanner.EndLine();
        }
        if (!scanner.Line.IsEmpty || scanner.NextDataLine())
            throw scanner.Error($"there are more entries than the {count:N0} that the header promises");
        return builder.Build(rows, columns);
    }

    public static void Write(MatrixRows matrix, Stream stream)
    {
        using var writer = new NumberWriter(stream);

        // QDistRnd's ReadMTXE takes line 2 for a comment, whatever it holds.
        writer.Text("%%MatrixMarket matrix coordinate integer general\n%\n"u8);
        writer.Line(matrix.Count, matrix.Columns, matrix.Entries);
        int row = 0;
        foreach (int[] columns in matrix.Rows)
        {
            row++;
            foreach (int column in columns)
                writer.Line(row, column + 1, 1);
        }
    }

    private static bool FindBanner(ref TextScanner scanner)
    {
        var banner = "MatrixMarket"u8;
        while (scanner.NextLine() && scanner.Line[0] is (byte)'%' or (byte)'#')
        {
            var rest = scanner.Line.TrimStart((byte)'%');
            if (rest.Length >= banner.Length && Ascii.EqualsIgnoreCase(rest[..banner.Length], banner))
                return true;
        }
        return false;
    }

    private static string Choice(ref TextScanner scanner, string what, params string[] allowed)
    {
        var word = scanner.Word();
        foreach (string choice in allowed)
        {
            if (Ascii.EqualsIgnoreCase(word, choice))
                return choice;
        }
        throw scanner.Error(
            $"the MatrixMarket {what} is {TextScanner.Quote(word)}; it must be one of {string.Join(", ", allowed)}");
    }

    // QDistRnd names its field in a comment. Over GF(3), 1 and −1 would pass for a binary matrix.
    private static void SkipComments(ref TextScanner scanner)
    {
        while (scanner.NextLine() && scanner.Line[0] is (byte)'%' or (byte)'#')
        {
            var field = FieldComment().Match(Encoding.UTF8.GetString(scanner.Line[..Math.Min(scanner.Line.Length, 80)]));
            if (field.Success && field.Groups[1].Value is not ("2" or "2^1"))
                throw scanner.Error($"the matrix is over GF({field.Groups[1].Value}); only binary matrices are read");
        }
    }

    [GeneratedRegex(@"^%+\s*Field:\s*GF\(([0-9^]+)\)", RegexOptions.IgnoreCase)]
    private static partial Regex FieldComment();
}
