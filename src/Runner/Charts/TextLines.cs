using System.Text;

namespace ActorDecoder.Runner;

/// <summary>Fits users' text into a figure.</summary>
internal static class TextLines
{
    /// <summary>Text on one line, without the characters that XML cannot hold.</summary>
    public static string Printable(string text) =>
        string.Concat(text.EnumerateRunes()
            .Select(rune => Rune.IsControl(rune) || rune.Value is 0xFFFE or 0xFFFF ? " " : rune.ToString()));

    /// <summary>Breaks text into lines of a width, after a comma or a space if it can. What does not fit is cut off.</summary>
    public static List<string> Wrap(string text, double width, int mostLines)
    {
        List<string> lines = [];
        for (string rest = Printable(text); rest.Length > 0;)
        {
            int length = LongestStart(rest, width);
            if (length < rest.Length && lines.Count == mostLines - 1)
            {
                lines.Add(Printable(rest[..(length - 1)]) + "…");
                break;
            }
            if (length < rest.Length)
                length = BreakBefore(rest, length);
            lines.Add(rest[..length].TrimEnd());
            rest = rest[length..].TrimStart();
        }
        return lines;
    }

    // By bisection, since measuring text is slow. At least one character is taken, so that wrapping ends.
    private static int LongestStart(string text, double width)
    {
        const int LongestThatCanFit = 300;
        int fits = 1, fails = Math.Min(text.Length, LongestThatCanFit) + 1;
        for (int length = fails - 1; fails - fits > 1; length = (fits + fails) / 2)
        {
            if (Canvas.WidthOf(text[..length]) <= width)
                fits = length;
            else
                fails = length;
        }
        return fits;
    }

    private static int BreakBefore(string text, int length)
    {
        foreach (string gap in (string[])[", ", " "])
        {
            int at = text.AsSpan(0, length).LastIndexOf(gap);
            if (at > length / 3)
                return at + gap.Length;
        }
        return char.IsLowSurrogate(text[length]) && length > 1 ? length - 1 : length;
    }
}
