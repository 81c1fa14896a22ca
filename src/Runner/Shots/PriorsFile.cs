namespace ActorDecoder.Runner;

/// <summary>Reads each qubit's probabilities of error: a line for each qubit, with p or with px, py and pz.</summary>
internal static class PriorsFile
{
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
        List<string[]> titles = [];
        while (input.ReadLine(Limits.LineBytes, wait: true, cancel, out var bytes) == ReadStatus.Read)
        {
            string line = ProbabilityText.WithoutComment(bytes);
            string[] cells = ProbabilityText.Cells(line);
            if (cells.Length == 0)
                continue;
            if (table.Count == 0 && Layout.OfHeader(cells) is { } header)
            {
                layout = header;
                continue;
            }
            if (layout is null && titles.Count < Limits.TitleLines && ProbabilityText.IsTitle(line))
            {
                titles.Add(cells);
                continue;
            }

            layout ??= Layout.OfFirstRow(cells, titles.LastOrDefault() ?? [], input);
            if (cells.Length > layout.Width || cells.Length <= layout.Columns.Max())
                throw input.Error($"the line has {cells.Length} values, but the first has {layout.Width}");
            if (table.Count == qubits)
                throw input.Error($"there are more lines than the code's {qubits} qubits");
            table.Add(Row([.. layout.Columns.Select(column => ProbabilityText.Parse(cells[column], input))], kind, input));
        }
        if (table.Count != qubits)
        {
            throw new InputException(
                $"{name}: the file has priors for {table.Count} qubits, but the code has {qubits}; give each a line");
        }
        return Priors.PerQubit(table);
    }

    private static (double, double, double) Row(double[] values, NoiseKind kind, InputReader input)
    {
        if (values is [var p])
            return Noise.Split(kind, p);
        double sum = values.Sum();
        if (sum > Priors.MostSum)
            throw input.Error($"px, py and pz sum to {sum:G6}; they may sum to at most 1");
        return (values[0], values[1], values[2]);
    }

    /// <summary>Where a line has its probabilities.</summary>
    /// <param name="Columns">The columns of px, py and pz, or the one of p. Others, such as an index, are passed over.</param>
    /// <param name="Width">The cells of the first line.</param>
    private sealed record Layout(int[] Columns, int Width)
    {
        public static Layout? OfHeader(string[] cells)
        {
            string[] names = [.. cells.Select(ColumnName)];
            int[] paulis = [.. Paulis.Select(pauli => Array.IndexOf(names, pauli))];
            if (!paulis.Contains(-1))
                return new(paulis, cells.Length);
            return names.Contains("p") && !names.Contains("=") ? new([Array.IndexOf(names, "p")], cells.Length) : null;
        }

        public static Layout OfFirstRow(string[] cells, string[] lineAbove, InputReader input)
        {
            // What passed for a title may name the columns in words that we do not know, and so in any order.
            bool namesColumns = lineAbove.Length == cells.Length
                && (cells.Length > 1 || Paulis.Contains(ColumnName(lineAbove[0])));
            if (namesColumns)
            {
                throw input.Error($"the line above calls the columns {Spelling.Shorten(string.Join(',', lineAbove))}; "
                    + "call them px,py,pz or p, or start a title with #");
            }
            if (cells.Length is not (1 or 3))
            {
                throw input.Error($"the line has {cells.Length} values; without a header it must have one, p, "
                    + "or three, px,py,pz, each with a decimal point");
            }
            return new([.. Enumerable.Range(0, cells.Length)], cells.Length);
        }

        private static string ColumnName(string cell) => cell.ToLowerInvariant().Replace("_", "", StringComparison.Ordinal);
    }
}
