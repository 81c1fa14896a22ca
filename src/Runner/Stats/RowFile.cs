using System.Text;
using CsvHelper;

namespace ActorDecoder.Runner;

/// <summary>What the files that a run resumes from have in common: a row of CSV on each line, and only whole rows.</summary>
internal static class RowFile
{
    public static string[] Cells(string line, CsvReaderOptions dialect)
    {
        using var reader = CsvReader.FromText(line, dialect);
        return reader.Read() ? [.. Enumerable.Range(0, reader.FieldCount).Select(column => reader.GetString(column).Trim())] : [];
    }

    /// <summary>Appends rows to a file that a run can resume from: all of them, or none.</summary>
    public static void AppendWhole(FileStream file, string name, byte[] rows)
    {
        long length = file.Seek(0, SeekOrigin.End);
        try
        {
            file.Write(rows);
        }
        catch (Exception e) when (NamedOutput.IsWriteFailure(e))
        {
            file.SetLength(length);
            throw new IOException(
                $"{NamedOutput.Failure(name, e).Message}; the rows so far are intact, and the same command resumes", e);
        }
    }

    /// <summary>Cuts off what follows the last line end, and says so.</summary>
    public static void DropTornLine(FileStream file, string name, Encoding encoding, Terminal terminal)
    {
        file.SetLength(LastLineStart(file, encoding));
        terminal.Note($"{name}: dropped the torn last line.");
    }

    private static long LastLineStart(FileStream file, Encoding encoding)
    {
        byte[] feed = encoding.GetBytes("\n"), carriageReturn = encoding.GetBytes("\r"), unit = new byte[feed.Length];
        for (long at = (file.Length / unit.Length * unit.Length) - unit.Length; at >= 0; at -= unit.Length)
        {
            RandomAccess.Read(file.SafeFileHandle, unit, at);
            if (unit.SequenceEqual(feed) || unit.SequenceEqual(carriageReturn))
                return at + unit.Length;
        }
        return 0;
    }
}
