using System.Text.Json;

namespace ActorDecoder.Complex;

/// <summary>
/// A code of the qldpc-challenge: <c>n</c>, and under <c>checks</c> the qubits of each <c>X</c> and <c>Z</c> check.
/// </summary>
internal static class ChallengeJson
{
    private const string Example = """{"n": 4, "checks": {"X": [[0, 1, 2, 3]], "Z": [[0, 1], [2, 3]]}}""";

    private static readonly JsonReaderOptions Lenient = new()
    {
        MaxDepth = Limits.Nesting,
        AllowTrailingCommas = true,
        CommentHandling = JsonCommentHandling.Skip,
    };

    /// <summary>Whether a text opens with a brace, after any comments.</summary>
    public static bool IsObject(ReadOnlySpan<byte> text) => text[PreambleLength(text)..] is [(byte)'{', ..];

    /// <summary>Whether a text is such a code. A HOCON code file may open with a brace too, but has other keys.</summary>
    public static bool Starts(ReadOnlySpan<byte> text) =>
        IsObject(text) && text.IndexOf("\"checks\""u8) >= 0 && !HasKeysOfCodeFile(text);

    /// <summary>
    /// Reads the checks of one type, "X" or "Z". It builds no document, which would take many times the file's size.
    /// </summary>
    public static SparseMatrix Read(ReadOnlySpan<byte> text, string name, string type)
    {
        int preamble = PreambleLength(text);
        try
        {
            var root = new Utf8JsonReader(text[preamble..], Lenient);
            root.Read();

            // A fault anywhere in the text, also after the closing brace, refuses the file.
            var whole = root;
            whole.Skip();
            whole.Read();

            var size = Member(root, name, "n");
            if (Whole(ref size, 1, Limits.MatrixSide) is not { } qubits)
                throw new InputException($"{name}: n must be a whole number from 1 to {Limits.MatrixSide:N0}");
            return ReadRows(Member(Member(root, name, "checks"), $"{name}: checks", type), $"{name}: checks.{type}", qubits);
        }
        catch (JsonException e)
        {
            string cause = e.Message.Split(" LineNumber:")[0];
            long? line = text[..preamble].Count((byte)'\n') + e.LineNumber + 1;
            throw new InputException($"{name}: line {line}: the JSON is truncated or malformed: {cause}", e);
        }
    }

    private static bool HasKeysOfCodeFile(ReadOnlySpan<byte> text) =>
        text.IndexOf("local-codes"u8) >= 0 && text.IndexOf("\"X\""u8) < 0;

    /// <summary>The bytes of white space and comments, in the manner of C or of a shell, that a text starts with.</summary>
    private static int PreambleLength(ReadOnlySpan<byte> text)
    {
        var rest = text;
        while (true)
        {
            rest = rest.TrimStart(" \t\r\n"u8);
            if (rest.StartsWith("/*"u8) && rest[2..].IndexOf("*/"u8) is >= 0 and int close)
                rest = rest[(close + 4)..];
            else if ((rest.StartsWith("//"u8) || rest.StartsWith("#"u8)) && rest.IndexOfAny("\r\n"u8) is >= 0 and int end)
                rest = rest[end..];
            else
                return text.Length - rest.Length;
        }
    }

    // A list that passed through an array of floats has 3.0 for 3.
    private static int? Whole(ref Utf8JsonReader reader, int least, int most) =>
        reader.TokenType == JsonTokenType.Number && reader.TryGetDouble(out double value)
            && double.IsInteger(value) && value >= least && value <= most
            ? (int)value
            : null;

    private static Utf8JsonReader Member(Utf8JsonReader reader, string place, string key)
    {
        Utf8JsonReader value = default;
        bool isObject = reader.TokenType == JsonTokenType.StartObject;
        while (isObject && reader.Read() && reader.TokenType == JsonTokenType.PropertyName)
        {
            bool wanted = System.Text.Ascii.Equals(reader.ValueSpan, key);
            reader.Read();
            if (wanted && value.TokenType != JsonTokenType.None)
                throw new InputException($"{place}: the key {key} is given twice; keep one");
            if (wanted)
                value = reader;
            reader.Skip();
        }
        if (value.TokenType == JsonTokenType.None)
            throw new InputException($"{place}: the key {key} is missing; write a code as {Example}");
        return value;
    }

    private static SparseMatrix ReadRows(Utf8JsonReader reader, string place, int qubits)
    {
        if (reader.TokenType != JsonTokenType.StartArray)
            throw new InputException($"{place}: must be a list of checks, as in {Example}");
        var builder = new MatrixBuilder(place, firstIndex: 0);
        int row = 0;
        for (; reader.Read() && reader.TokenType != JsonTokenType.EndArray; row++)
        {
            MatrixBuilder.CheckShape(place, row + 1, qubits);
            if (reader.TokenType != JsonTokenType.StartArray)
                throw new InputException($"{place}[{row}]: a check must be a list of qubits, as in {Example}");
            while (reader.Read() && reader.TokenType != JsonTokenType.EndArray)
            {
                if (Whole(ref reader, 0, qubits - 1) is not { } qubit)
                {
                    throw new InputException(
                        $"{place}[{row}]: {TextScanner.Quote(reader.ValueSpan)} is not a qubit from 0 to {qubits - 1}");
                }
                builder.Add(row, qubit);
            }
        }
        return builder.Build(row, qubits);
    }
}
