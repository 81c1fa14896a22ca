using System.CommandLine;

namespace ActorDecoder.Runner;

/// <summary><c>decode</c>: streams syndromes in and corrections out.</summary>
internal sealed class DecodeCommand : Subcommand
{
    private static readonly (string, ShotFormat)[] Formats =
        [("01", ShotFormat.ZeroOne), ("b8", ShotFormat.B8), ("hits", ShotFormat.Hits)];

    private readonly CodeFlags codeFlags = new();
    private readonly DecoderFlags decoder = new();
    private readonly EngineFlags engineFlags = new();

    // Each choice stands for the noise that gives such errors, which says what a probability means.
    private readonly Flag<NoiseKind> errors = Flag.Choice(
        "--errors", "x takes syndromes of hz, z those of hx, and both takes the two end to end.",
        [("x", NoiseKind.X), ("z", NoiseKind.Z), ("both", NoiseKind.Depolarizing)]).WithDefault("x");
    private readonly Flag<string> input = Flag.Text("--in", "FILE", "The syndromes. [default: standard input]");
    private readonly Flag<ShotFormat> inputFormat = Flag.Choice("--in-format", "Their format, as in Stim.", Formats)
        .WithDefault("01");
    private readonly Flag<string> output = Flag.Text("--out", "FILE", "The corrections. [default: standard output]");
    private readonly Flag<ShotFormat> outputFormat = Flag.Choice("--out-format", "Their format.", Formats).WithDefault("01");
    private readonly Flag<string> report = Flag.Text(
        "--report", "FILE", "A line of JSON for each shot: status, rounds, messages and more.");
    private readonly Flag<double> p = Flag.Probability("--p", "P", "The probability of an error on a qubit, for soft and bposd.");
    private readonly Flag<string> priors = Flag.Text(
        "--priors", "FILE", "In place of --p, a line for each qubit with its p or px,py,pz.");

    public DecodeCommand() : base("decode", "Read syndromes and write a correction for each.") =>
        AddFlags([.. codeFlags.Flags, errors, input, inputFormat, output, outputFormat, report, p, priors, .. decoder.Flags,
            .. engineFlags.Flags]);

    public override IReadOnlyList<string> Examples =>
    [
        "decode --code lrz-432-20-22 --errors x --in syndromes.01 --out corrections.01 --report report.jsonl",
        "decode --code lrz-144-12-11 --errors both --decoder soft --p 0.05 --in-format b8 --out-format b8 < syndromes.b8 > corrections.b8",
    ];

    public override void Run(ParseResult args, Terminal terminal)
    {
        string? inputPath = input.OrNull(args) is { } given and not "-" ? given : null;
        using var file = inputPath is null ? null : terminal.Interruptibly(() => InputFile.Open(inputPath));
        var code = codeFlags.Load(args, terminal);
        var options = decoder.Read(args, Problem.Of(code), terminal);
        CheckFlags(args, options);
        var noise = new Noise(errors.Value(args), p.OrNull(args) ?? 0);
        var known = priors.OrNull(args) is { } path ? PriorsFile.Read(path, code.Qubits, noise.Kind, terminal) : noise.Priors;
        options = options with { Priors = options.Entry.NeedsPriors ? known : null };
        Engines.Check(code, options);

        using var reader = new ShotReader(
            file ?? terminal.In, inputPath ?? "standard input", inputFormat.Value(args),
            noise.Types.Sum(code.SyndromeLength), Expected(code, noise.Types));
        using var corrections = OutputFile.Create(output.OrNull(args), terminal);
        using var lines = report.OrNull(args) is { } reportPath ? OutputFile.Create(reportPath, terminal) : null;
        using var engines = engineFlags.Open(args, code, terminal);
        var stream = new DecodeStream
        {
            Engine = engines.For(options),
            Options = options,
            Types = noise.Types,
            BatchSize = engines.BatchSize(options),
            Output = corrections.Stream,
            Format = outputFormat.Value(args),
            Report = lines?.Stream,
        };

        // A bar needs an end to aim at, and would mix with results that go to the same terminal.
        long length = file is { CanSeek: true } && corrections.Stream != terminal.Out ? file.Length : 0;
        long[] statuses;
        using (var bar = length > 0 ? new ProgressBar(terminal) : null)
            statuses = stream.Run(reader, shots => bar?.Report($"{shots:N0} shots", (double)file!.Position / length), terminal.Cancel);
        corrections.Commit();
        lines?.Commit();
        if (stream.Traffic is (var messages, > 0 and var envelopes, var bytes))
            terminal.Note($"{messages:N0} edge messages; between nodes, {envelopes:N0} envelopes of {bytes:N0} bytes in all.");
        NoteUnsettled(statuses, code, options.Decoder, terminal);
    }

    private static string Expected(QuantumCode code, ErrorType[] types) => $"{Spelling.Shorten(code.Name)} has "
        + string.Join(" and then ", types.Select(type => $"{code.SyndromeLength(type)} checks for {type} errors"));

    // A stalled shot's correction looks like any other, so a user without a report would never know.
    private static void NoteUnsettled(long[] statuses, QuantumCode code, DecoderKind kind, Terminal terminal)
    {
        var unsettled = Enum.GetValues<DecodeStatus>()
            .Where(status => status != DecodeStatus.Converged && statuses[(int)status] > 0).ToList();
        if (unsettled.Count == 0)
            return;
        terminal.Note($"Of {statuses.Sum():N0} shots, some did not converge: "
            + $"{string.Join(", ", unsettled.Select(status => $"{statuses[(int)status]:N0} {ShotReport.Word(status)}"))}. --report tells which.");
        if (unsettled.Contains(DecodeStatus.Stalled) && DecoderAdvice.For(code, [kind], [kind]) is { } advice)
            terminal.Note(advice);
    }

    private void CheckFlags(ParseResult args, DecoderOptions options)
    {
        if (p.IsGiven(args) && priors.IsGiven(args))
            throw new InputException("give --p or --priors, not both");
        if (options.Entry.NeedsPriors && !p.IsGiven(args) && !priors.IsGiven(args))
            throw new InputException($"--decoder {options.Decoder.Word()} needs the probability of an error: --p P or --priors FILE");
        OutputFile.CheckApart(args, read: [.. codeFlags.Files, input, priors], written: [output, report]);
    }
}
