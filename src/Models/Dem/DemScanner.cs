using System.Globalization;
using System.Text;

namespace ActorDecoder.Models;

/// <summary>Reads the names, tags, arguments and numbers of a .dem file, and knows the line that it is on.</summary>
/// <param name="utf8">The file's text.</param>
/// <param name="source">The file's name, for messages.</param>
internal ref struct DemScanner(ReadOnlySpan<byte> utf8, string source)
{
    /// <summary>What <see cref="Peek"/> gives after the last character.</summary>
    public const int End = -1;

    // Stim's own bound on an index, a shift or a count.
    private const long NumberBound = 1L << 60;

    // No valid name is this long, and a message quotes no more.
    private const int LongestName = 64;

    private readonly ReadOnlySpan<byte> text = utf8;
    private int position;
    private int tokenStart;

    public int Line { get; private set; } = 1;

    public readonly int Peek => position < text.Length ? text[position] : End;

    private readonly bool AtLineEnd => Peek is End or '\n' or '\r' or '#';

    public readonly InputException Error(string cause) => ErrorAt(Line, cause);

    public readonly InputException ErrorAt(int line, string cause) => new($"{source}:{line}: {cause}");

    /// <summary>An error that quotes the token being read.</summary>
    public readonly InputException Expected(string what)
    {
        var rest = text[tokenStart..];
        rest = rest[..Math.Min(rest.Length, LongestName)];
        int length = rest.IndexOfAny(" \t\r\n"u8);
        var token = length < 0 ? rest : rest[..length];
        string found = token.IsEmpty ? "nothing" : $"'{Spelling.Shorten(Encoding.UTF8.GetString(token))}'";
        return Error($"expected {what}, but found {found}");
    }

    /// <summary>Consumes the next character if it is <paramref name="character"/>.</summary>
    public bool Take(char character)
    {
        if (Peek != character)
            return false;
        position++;
        return true;
    }

    /// <summary>Moves past blank lines and comments, and says whether any text is left.</summary>
    public bool MoveToInstruction()
    {
        while (!MoveToToken())
        {
            int lineEnd = text[position..].IndexOfAny((byte)'\r', (byte)'\n');
            if (lineEnd < 0)
                return false;
            position += lineEnd;
            Take('\r');
            Take('\n');
            Line++;
        }
        return true;
    }

    /// <summary>Moves past spaces, and says whether the line has more than a comment left.</summary>
    public bool MoveToToken()
    {
        while (Peek is ' ' or '\t')
            position++;
        tokenStart = position;
        return !AtLineEnd;
    }

    /// <summary>Refuses a token that runs on past what was read of it, such as D1x.</summary>
    public readonly void EndToken(string what)
    {
        if (!AtLineEnd && Peek is not (' ' or '\t' or '{'))
            throw Expected(what);
    }

    public ReadOnlySpan<byte> ReadName()
    {
        int start = position;
        while (position - start < LongestName && (char.IsAsciiLetterOrDigit((char)Peek) || Peek == '_'))
            position++;
        return text[start..position];
    }

    /// <summary>Moves past a [tag], if there is one. A tag means nothing to a decoder.</summary>
    public void SkipTag()
    {
        if (!Take('['))
            return;
        int length = text[position..].IndexOfAny((byte)']', (byte)'\r', (byte)'\n');
        if (length < 0 || text[position + length] != ']')
            throw Error("the tag's '[' has no ']'");
        position += length + 1;
    }

    /// <summary>Reads the numbers in parentheses, if there are any, and keeps as many as fit.</summary>
    /// <returns>How many there were.</returns>
    public int ReadArguments(scoped Span<double> arguments)
    {
        if (!Take('('))
            return 0;
        int count = 0;
        do
        {
            double argument = ReadArgument();
            if (count < arguments.Length)
                arguments[count] = argument;
            count++;
            MoveToToken();
        }
        while (Take(','));
        return Take(')') ? count : throw Expected("',' or ')'");
    }

    /// <summary>Reads the digits that end a token.</summary>
    /// <param name="what">What the token should be, for a message.</param>
    public long ReadNumber(string what)
    {
        if (!char.IsAsciiDigit((char)Peek))
            throw Expected(what);
        ulong number = 0;
        while (char.IsAsciiDigit((char)Peek))
        {
            number = (number * 10) + (ulong)(text[position++] - '0');
            if (number >= NumberBound)
                throw Expected("a number below 2^60");
        }
        EndToken(what);
        return (long)number;
    }

    private double ReadArgument()
    {
        MoveToToken();
        while (!AtLineEnd && Peek is not (' ' or '\t' or ',' or ')'))
            position++;
        var digits = text[tokenStart..position];

        // Stim reads an argument that is left out, as in detector(), as 0.
        if (digits.IsEmpty && !AtLineEnd)
            return 0;
        bool isNumber = double.TryParse(digits, NumberStyles.Float, CultureInfo.InvariantCulture, out double argument);
        return isNumber && double.IsFinite(argument) ? argument : throw Expected("a finite number");
    }
}
