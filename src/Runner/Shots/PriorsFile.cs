using System.Text;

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
        int[]? columns = null;
        int? width = null;
        while (input.ReadLine(Limits.LineBytes, wait: true, cancel, out var line) == ReadStatus.Read)
        {
            string[] cells = Cells(Encoding.UTF8.GetString(line));
            if (cells.Length == 0)
                continue;
            if (columns is null && (columns = Heading(cells)) is not null)
            {
                width = cells.Length;
                continue;
            }
            columns ??= cells.Length is 1 or 3 ? [.. Enumerable.Range(0, cells.Length)] : throw input.Error(
                $"the line has {cells.Length} values; without a header it must have one, p, or three, px,py,pz, each with a decimal point");
            if (cells.Length > (width ??= cells.Length) || cells.Length <= columns.Max())
                throw input.Error($"the line has {cells.Length} values, but the first has {width}");
            if (table.Count == qubits)
                throw input.Error($"there are more lines than the code's {qubits} qubits");
            table.Add(Row([.. columns.Select(column => Probability(cells[column], input))], kind, input));
        }
        return table.Count == qubits ? Priors.PerQubit(table)
            : throw new InputException(
                $"{name}: the file has priors for {table.Count} qubits, but the code has {qubits}; give each a line");
    }

    // A spreadsheet that separates by semicolons or tabs may write decimal commas.
    private static string[] Cells(string line)
    {
        line = line.Split('#')[0].Trim();
        string[] cells = line.Contains(';') || (line.Contains('\t') && !line.Contains('.')) ? line.Replace(',', '.').Split(';', '\t')
            : line.Contains(',') ? line.Split(',') : line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);
        return [.. cells.Select(cell => cell.Trim().Trim('"').Trim()).Reverse().SkipWhile(cell => cell.Length == 0).Reverse()];
    }

    // The columns of px, py and pz, or else of p, if the line names them. Others, such as an index, are passed over.
    private static int[]? Heading(string[] cells)
    {
        string[] names = [.. cells.Select(cell => cell.ToLowerInvariant().Replace("_", "", StringComparison.Ordinal))];
        int[] order = [.. Paulis.Select(pauli => Array.IndexOf(names, pauli))];
        return !order.Contains(-1) ? order : names.Contains("p") ? [Array.IndexOf(names, "p")] : null;
    }

    private static double Probability(string cell, InputReader input) =>
        Flag.ParseProbability(cell)
            ?? throw input.Error($"\"{Spelling.Shorten(cell)}\" is no probability; it must be a number from 0 to 1");

    private static (double, double, double) Row(double[] values, NoiseKind kind, InputReader input) =>
        values is [var p] ? Noise.Split(kind, p)
        : values.Sum() <= 1 + 1e-9 ? (values[0], values[1], values[2])
        : throw input.Error($"px, py and pz sum to {values.Sum():G6}; they may sum to at most 1");
}
