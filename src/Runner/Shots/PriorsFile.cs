using System.Text;

namespace ActorDecoder.Runner;

/// <summary>Reads each qubit's probabilities of error: a line for each qubit, with p or with px, py and pz.</summary>
internal static class PriorsFile
{
    // Three probabilities that were rounded, to float32 or to three decimals, can sum to a little more than 1. They are scaled
    // down, unless the excess is only that of adding doubles: the hash of the priors names the task in saved stats files.
    private const double RoundingExcess = 2e-3, HarmlessExcess = 1e-9;

    private static readonly string[] Paulis = ["px", "py", "pz"];

    /// <param name="path">The file.</param>
    /// <param name="qubits">The number of qubits that it must list.</param>
    /// <param name="kind">The noise that says what a lone p means.</param>
    /// <param name="terminal">For Ctrl-C.</param>
    public static Priors Read(string path, int qubits, NoiseKind kind, Terminal terminal)
    {
        using var stream = terminal.Interruptibly(() => InputFile.Open(path));
        return Read(stream, path, qubits, kind, terminal.Cancel);
    }

    public static Priors Read(Stream stream, string name, int qubits, NoiseKind kind, CancellationToken cancel = default)
    {
        using var input = new InputReader(stream, name, isText: true);
        List<(double X, double Y, double Z)> table = [];
        Layout? layout = null;
        int titles = 0;
        while (input.ReadLine(Limits.LineBytes, wait: true, cancel, out var bytes) == ReadStatus.Read)
        {
            string line = Encoding.UTF8.GetString(bytes).Split('#')[0];
            string[] cells = Cells(line);
            if (cells.Length == 0)
                continue;
            if (table.Count == 0 && Layout.OfHeader(cells) is { } header)
            {
                layout = header;
                continue;
            }
            if (layout is null && titles < Limits.TitleLines && TitleLine.Is(line, IsProbability))
            {
                titles++;
                continue;
            }

            layout ??= Layout.OfFirstRow(cells, input);
            if (cells.Length > layout.Width || cells.Length <= layout.Columns.Max())
                throw input.Error($"the line has {cells.Length} values, but the first has {layout.Width}");
            if (table.Count == qubits)
                throw input.Error($"there are more lines than the code's {qubits} qubits");
            table.Add(Row([.. layout.Columns.Select(column => Probability(cells[column], input))], kind, input));
        }
        if (table.Count != qubits)
        {
            throw new InputException(
                $"{name}: the file has priors for {table.Count} qubits, but the code has {qubits}; give each a line");
        }
        return Priors.PerQubit(table);
    }

    /// <summary>The cells of a line without the empty ones at its end, and without the brackets that NumPy prints.</summary>
    private static string[] Cells(string line)
    {
        // A tab at the start stands for an empty cell: the one above pandas' index.
        line = line.Trim(' ', '[', ']').TrimEnd(',', ' ', ']');

        // A spreadsheet that separates by semicolons or tabs may write decimal commas.
        string[] cells;
        if (line.Contains(';') || (line.Trim().Contains('\t') && !line.Contains('.')))
            cells = line.Replace(',', '.').Split(';', '\t');
        else if (line.Contains(','))
            cells = line.Split(',');
        else
            cells = line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);

        cells = Array.ConvertAll(cells, cell => cell.Trim().Trim('"').Trim());
        return cells[..(Array.FindLastIndex(cells, cell => cell.Length > 0) + 1)];
    }

    private static bool IsProbability(string word) => Flag.ParseProbability(word) is not null;

    private static double Probability(string cell, InputReader input) =>
        Flag.ParseProbability(cell)
            ?? throw input.Error($"\"{Spelling.Shorten(cell)}\" is no probability; it must be a number from 0 to 1");

    private static (double, double, double) Row(double[] values, NoiseKind kind, InputReader input)
    {
        if (values is [var p])
            return Noise.Split(kind, p);
        double sum = values.Sum();
        if (sum > 1 + RoundingExcess)
            throw input.Error($"px, py and pz sum to {sum:G6}; they may sum to at most 1");
        double scale = sum > 1 + HarmlessExcess ? sum : 1;
        return (values[0] / scale, values[1] / scale, values[2] / scale);
    }

    /// <summary>Where a line has its probabilities.</summary>
    /// <param name="Columns">The columns of px, py and pz, or the one of p. Others, such as an index, are passed over.</param>
    /// <param name="Width">The cells of the first line.</param>
    private sealed record Layout(int[] Columns, int Width)
    {
        public static Layout? OfHeader(string[] cells)
        {
            string[] names = [.. cells.Select(cell => cell.ToLowerInvariant().Replace("_", "", StringComparison.Ordinal))];
            int[] paulis = [.. Paulis.Select(pauli => Array.IndexOf(names, pauli))];
            if (!paulis.Contains(-1))
                return new(paulis, cells.Length);
            return names.Contains("p") && !names.Contains("=") ? new([Array.IndexOf(names, "p")], cells.Length) : null;
        }

        public static Layout OfFirstRow(string[] cells, InputReader input) =>
            cells.Length is 1 or 3
                ? new([.. Enumerable.Range(0, cells.Length)], cells.Length)
                : throw input.Error($"the line has {cells.Length} values; without a header it must have one, p, "
                    + "or three, px,py,pz, each with a decimal point");
    }
}
