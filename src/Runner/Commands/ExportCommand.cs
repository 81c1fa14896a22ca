using System.CommandLine;

namespace ActorDecoder.Runner;

/// <summary><c>export</c>: the code's matrices for other tools, or its code file.</summary>
internal sealed class ExportCommand : Subcommand
{
    private readonly CodeFlags codeFlags = new();
    private readonly Flag<string> folder = Flag.Text("--out", "DIR", "The folder for the files, which is made if need be.").AsRequired();
    private readonly Flag<Format> format = Flag.Choice<Format>(
        "--format", "MatrixMarket, MacKay's alist or SciPy's sparse npz for hx, hz, lx and lz; conf for a code file.").WithDefault("mtx");

    public ExportCommand() : base("export", "Write a code's check matrices and logical operators, or its code file.") =>
        AddFlags([.. codeFlags.Flags, folder, format]);

    private enum Format
    {
        Mtx,
        Alist,
        Npz,
        Conf,
    }

    public override IReadOnlyList<string> Examples =>
    [
        "export --code lrz-144-12-11 --out lrz-144",
        "export --code hamming7-psl2-11 --out hamming7 --format npz",
        "export --hx lrz-144/hx.mtx --hz lrz-144/hz.mtx --out recovered --format conf",
    ];

    public override void Run(ParseResult args, Terminal terminal)
    {
        var (into, chosen) = (folder.Value(args), format.Value(args));
        var code = codeFlags.Load(args, terminal);
        if (chosen == Format.Conf && code.WhyNoComplex is { } reason)
        {
            throw new InputException($"a code file describes a square complex, and none was found for {code.Name}: {reason}; "
                + "use --format mtx, alist or npz");
        }
        string PathOf(string key) => Path.Combine(into, $"{key}.{chosen.Word()}");
        (string Key, Action<Stream> Write)[] files = chosen == Format.Conf
            ? [("code", stream => CodeFileWriter.Write(code, stream))]
            : [.. Matrices(code, terminal).Select(matrix => (matrix.Key, Writer(chosen, matrix.Rows.Until(terminal.Cancel))))];

        OutputFile.CreateFolder(into);
        WriteAll([.. files.Select(file => (PathOf(file.Key), file.Write))], terminal);
        foreach (var (key, _) in files)
            terminal.Print(PathOf(key));

        if (chosen == Format.Conf && code.Order is not null)
            terminal.Note("The code file has its own order of qubits and checks; comments at its end give each qubit's original column.");
        if (chosen == Format.Conf && new FileInfo(PathOf("code")).Length > Limits.CodeFileBytes)
            terminal.Note($"--code cannot read this file back: it is larger than the limit of {Limits.CodeFileBytes >> 20} MiB.");
        if (chosen != Format.Conf && code.Css.Logicals is null)
        {
            terminal.Note($"No logical operators were written: they are found for up to {Limits.LogicalQubits:N0} qubits."
                + (File.Exists(PathOf("lx")) || File.Exists(PathOf("lz")) ? $" The lx and lz in {into} are from an earlier export." : ""));
        }
    }

    private static IEnumerable<(string Key, MatrixRows Rows)> Matrices(QuantumCode code, Terminal terminal)
    {
        yield return ("hx", MatrixRows.Checks(code, ErrorType.Z));
        yield return ("hz", MatrixRows.Checks(code, ErrorType.X));
        if (terminal.Interruptibly(() => code.Css.Logicals) is not { } logicals)
            yield break;
        yield return ("lx", MatrixRows.Operators(code, logicals.X));
        yield return ("lz", MatrixRows.Operators(code, logicals.Z));
    }

    private static Action<Stream> Writer(Format format, MatrixRows matrix) => format switch
    {
        Format.Mtx => stream => MatrixMarket.Write(matrix, stream),
        Format.Alist => stream => Alist.Write(matrix, stream),
        _ => stream => Npz.Write(matrix, stream),
    };

    // No file takes its place before all are written, or a failure would leave hx of one code beside hz of another.
    private static void WriteAll((string Path, Action<Stream> Write)[] files, Terminal terminal)
    {
        List<OutputFile> outputs = [];
        try
        {
            foreach (var (path, _) in files)
                outputs.Add(OutputFile.Create(path, terminal));
            using var progress = new ProgressBar(terminal);
            for (int i = 0; i < files.Length; i++)
            {
                progress.Report(Path.GetFileName(files[i].Path), (double)i / files.Length);
                files[i].Write(outputs[i].Stream);
            }
            terminal.Cancel.ThrowIfCancellationRequested();
            outputs.ForEach(output => output.Commit());
        }
        finally
        {
            outputs.ForEach(output => output.Dispose());
        }
    }
}
