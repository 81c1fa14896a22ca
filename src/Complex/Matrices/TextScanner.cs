using System.Globalization;
using System.Text;

namespace ActorDecoder.Complex;

/// <summary>Walks the lines and words of a matrix file in UTF-8, without a string for each.</summary>
internal ref struct TextScanner(ReadOnlySpan<byte> text, string name)
{
    private ReadOnlySpan<byte> rest = text;
    private int number;

    /// <summary>What is left of the current line, without white space at its ends.</summary>
    public ReadOnlySpan<byte> Line { get; private set; }

    public readonly string Place => $"{name}: line {Math.Max(number, 1)}";

    /// <summary>The text of a file in UTF-8, whatever its encoding, without a byte-order mark.</summary>
    public static ReadOnlyMemory<byte> ToUtf8(byte[] bytes)
    {
        var (encoding, mark) = InputFile.DetectEncoding(bytes);
        return encoding == Encoding.UTF8
            ? bytes.AsMemory(mark)
            : Encoding.Convert(encoding, Encoding.UTF8, bytes, mark, bytes.Length - mark);
    }

    /// <summary>A word as a message quotes it: short, and without control characters.</summary>
    public static string Quote(ReadOnlySpan<byte> word)
    {
        const int Longest = 30;
        string start = Encoding.UTF8.GetString(word[..Math.Min(word.Length, Longest)]);
        string shown = string.Concat(start.Select(c => char.IsControl(c) ? '?' : c));
        return word.Length > Longest ? $"\"{shown}...\"" : $"\"{shown}\"";
    }

    public static bool TryNumber(ReadOnlySpan<byte> word, out double value)
    {
        if (word is not [>= (byte)'0' and <= (byte)'9'])
            return double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out value);
        value = word[0] - '0';
        return true;
    }

    public readonly InputException Error(string cause) => new($"{Place}: {cause}");

    /// <summary>Moves to the next line that is not blank.</summary>
    public bool NextLine()
    {
        for (Line = []; Line.IsEmpty && !rest.IsEmpty; number++)
        {
            int end = rest.IndexOfAny((byte)'\n', (byte)'\r');
            var line = end < 0 ? rest : rest[..end];
            rest = end < 0 ? [] : rest[(end + (rest[end..].StartsWith("\r\n"u8) ? 2 : 1))..];
            Line = line[Ascii.Trim(line)];
        }
        return !Line.IsEmpty;
    }

    /// <summary>Moves to the next line that is neither blank nor a comment.</summary>
    public bool NextDataLine()
    {
        while (NextLine())
        {
            if (Line[0] is not ((byte)'%' or (byte)'#') || TableText.StartsWithSpreadsheetError(Line))
                return true;
        }
        return false;
    }

    /// <summary>Takes the line's next word, which is empty at its end.</summary>
    public ReadOnlySpan<byte> Word()
    {
        int end = Line.IndexOfAny((byte)' ', (byte)'\t');
        var word = end < 0 ? Line : Line[..end];
        Line = Line[word.Length..].TrimStart(" \t"u8);
        return word;
    }

    /// <summary>Takes the line's next word as a whole number from <paramref name="least"/> to <paramref name="most"/>.</summary>
    public int Integer(string what, int least, int most)
    {
        var word = Word();
        if (word.IsEmpty)
            throw Error($"the {what} is missing; the file may be truncated");
        bool isWhole = long.TryParse(word, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out long value);
        if (!isWhole || value < least || value > most)
            throw Error($"the {what} is {Quote(word)}; it must be a whole number from {least:N0} to {most:N0}");
        return (int)value;
    }

    /// <summary>Whether a word, which must be an entry over GF(2), is a one.</summary>
    public readonly bool IsOne(ReadOnlySpan<byte> word)
    {
        if (word.IsEmpty)
            throw Error("an entry is missing; the file may be truncated");
        if (!TryNumber(word, out double value) || !MatrixBuilder.IsEntry(value))
            throw Error(MatrixBuilder.NoEntry(Quote(word)));
        return value != 0;
    }

    public readonly void EndLine()
    {
        if (!Line.IsEmpty)
            throw Error($"unexpected {Quote(Line)} at the end of the line");
    }
}
