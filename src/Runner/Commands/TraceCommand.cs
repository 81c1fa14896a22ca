using System.CommandLine;

namespace ActorDecoder.Runner;

/// <summary><c>trace</c>: writes one shot step by step.</summary>
internal sealed class TraceCommand : Subcommand
{
    private readonly CodeFlags codes = new();
    private readonly DecoderFlags decoder = new();
    private readonly EngineFlags engine = new();
    private readonly Flag<double> p = Flag.Probability("--p", "P", "Sample the error, with this probability on each qubit.");
    private readonly Flag<int> weight = Flag.Integer("--weight", "W", "Sample an X error of this weight.", 0, Limits.Qubits);
    private readonly Flag<int> qubits = Flag.Integer("--qubits", "Q", "Give the error, as its qubits from 0.", 0, Limits.Qubits).AsList();
    private readonly Flag<NoiseKind> noise = Flag.Choice(
        "--noise", "The noise to sample, as in simulate. [default: that of --errors]",
            NoiseKind.X, NoiseKind.Z, NoiseKind.Depolarizing, NoiseKind.Weight);
    private readonly Flag<ErrorType> errors =
        Flag.Choice<ErrorType>("--errors", "The type of the error, or the half of depolarizing noise to show. [default: x]");
    private readonly Flag<ulong> seed = Flag.Seed();
    private readonly Flag<long> shot =
        Flag.Integer("--shot", "I", "The shot to sample, as simulate and study number them.", 0, long.MaxValue).WithDefault("0");
    private readonly Flag<string> output = Flag.Text("--out", "FILE", "The page, or the events. [default: standard output]");
    private readonly Flag<Format> format =
        Flag.Choice<Format>("--format", "A page or JSON Lines. [default: jsonl if --out ends in .jsonl or .json, else html]");

    public TraceCommand() : base("trace", "Write one shot as a page that steps through its flips and messages, or as JSON Lines.") =>
        AddFlags([.. codes.Flags, p, weight, qubits, noise, errors, seed, shot, output, format, .. decoder.Flags, .. engine.Flags]);

    private enum Format
    {
        Html,
        Jsonl,
    }

    public override IReadOnlyList<string> Examples =>
    [
        "trace --code lrz-432-20-22 --p 0.03 --seed 6 --out trace.html",
        "trace --code lrz-144-12-11 --qubits 0,1 --decoder sequential --out trace.jsonl",
    ];

    public override void Run(ParseResult args, Terminal terminal)
    {
        var (kind, type) = Source(args);
        OutputFile.CheckApart(args, read: codes.Files, written: [output]);
        var code = codes.Load(args, terminal);
        var options = decoder.Read(args, Problem.Of(code), terminal);
        if (options.Entry.FlipGainShare(options) is null)
            throw new InputException($"trace shows the mismatch and its flips, and {options.Decoder.Word()} has neither; "
                + "--decoder must be parallel, sequential or steepest");
        Engines.Check(code, options);
        var (error, origin) = qubits.IsGiven(args)
            ? (Bits.Of(code.Qubits, qubits.Values(args).Select(code.ToLayoutQubit)), "The error was given.")
            : Sample(args, code, kind, type);

        string? path = output.OrNull(args);
        var chosen = format.OrNull(args)
            ?? (Path.GetExtension(path)?.ToLowerInvariant() is ".jsonl" or ".json" ? Format.Jsonl : Format.Html);
        using var file = OutputFile.Create(path, terminal);
        var events = TraceRecorder.Record(code, type, error, options, terminal.Cancel);
        var result = (TraceEvent.Result)events[^1];
        using (var engines = engine.Open(args, code, terminal))
            Confirm(engines.For(options), type, code.ToUserQubits(error), options, result);

        using (var writer = new StreamWriter(file.Stream, bufferSize: 1 << 16))
        {
            if (chosen == Format.Jsonl)
                TracePage.WriteLines(writer, events);
            else
                TracePage.WriteHtml(writer, events, origin, Page.Command(args));
        }
        file.Commit();
        terminal.Note($"{result.Verdict}: error weight {Bits.Weight(error)}, rounds {result.Rounds}, flips {result.Flips}, "
            + $"hops {result.Hops}, edge messages {result.AMessages + result.BMessages}.");
    }

    // Only a run in lockstep can be overheard in order, so the chosen engine must vouch for it.
    private static void Confirm(Engine chosen, ErrorType type, int[] error, DecoderOptions options, TraceEvent.Result traced)
    {
        var own = chosen.Decode(type, chosen.Code.Syndrome(type, error), options);
        if (!own.Correction.SequenceEqual(traced.Correction) || !own.Mismatch.SequenceEqual(traced.Mismatch)
            || (chosen.SendsMessages && (own.AMessages, own.BMessages, own.Hops) != (traced.AMessages, traced.BMessages, traced.Hops)))
        {
            throw new EngineException("the engine and the trace disagree about this shot");
        }
    }

    private (NoiseKind Kind, ErrorType Type) Source(ParseResult args)
    {
        if (new[] { p.IsGiven(args), weight.IsGiven(args), qubits.IsGiven(args) }.Count(given => given) != 1)
            throw new InputException("give exactly one of --p P, --weight W and --qubits Q,...");
        if (qubits.IsGiven(args) && (noise.IsGiven(args) || seed.IsGiven(args) || shot.IsGiven(args)))
            throw new InputException("--noise, --seed and --shot sample an error, but --qubits gives one; --errors sets its type");
        var type = errors.OrNull(args) ?? (noise.OrNull(args) == NoiseKind.Z ? ErrorType.Z : ErrorType.X);
        var kind = noise.OrNull(args) ?? (weight.IsGiven(args) ? NoiseKind.Weight : type == ErrorType.Z ? NoiseKind.Z : NoiseKind.X);
        if (weight.IsGiven(args) != (kind == NoiseKind.Weight))
            throw new InputException("--noise weight and --weight W go together");
        if (!new Noise(kind, 0).Types.Contains(type))
            throw new InputException($"--noise {kind.Word()} has no errors of the type --errors {type.Word()}");
        return (kind, type);
    }

    private (ulong[] Error, string Origin) Sample(ParseResult args, QuantumCode code, NoiseKind kind, ErrorType type)
    {
        var level = kind == NoiseKind.Weight ? Noise.OfWeight(weight.Value(args), code) : new Noise(kind, p.Value(args));
        var halves = new SimulationTask(code, level, new(), seed.Value(args)).Error(shot.Value(args));
        return (halves[Array.IndexOf(level.Types, type)],
            $"Shot {shot.Value(args)} of seed {seed.Value(args)}, under {kind.Word()} noise"
            + (kind == NoiseKind.Weight ? "." : $" at p = {level.P}."));
    }
}
