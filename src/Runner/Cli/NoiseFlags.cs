using System.CommandLine;

namespace ActorDecoder.Runner;

/// <summary>The flags that choose the noise, at one level or many.</summary>
internal sealed class NoiseFlags
{
    private readonly Flag<NoiseKind> noise = Flag.Choice<NoiseKind>(
        "--noise", string.Join("; ", NoiseModels.All.Select(model => $"{model.Kind.Word()} {model.Help}")) + ".")
        .WithDefault("x");
    private readonly Flag<double> p = Flag.Probability("--p", "P", "The probabilities of error.").AsList();
    private readonly Flag<int> weight = Flag.Integer("--weight", "W", "The numbers of errors of --noise weight.", 0, Limits.Qubits)
        .AsList();
    private readonly Flag<int> cycles = Flag.Integer(
        "--cycles", "T", "The noisy cycles of --noise phenomenological.", 1, Limits.Cycles);
    private readonly Flag<string> priors = Flag.Text(
        "--priors", "FILE", "In place of --p, a line for each qubit with its p or px,py,pz.");

    public IEnumerable<Option> Flags => [noise, p, weight, cycles, priors];

    /// <summary>Refuses flags that do not go together. Call it before a code is built.</summary>
    public void Check(ParseResult args, Terminal terminal)
    {
        var kind = noise.Value(args);
        if (weight.IsGiven(args) != (kind == NoiseKind.Weight))
            throw new InputException("--noise weight and --weight W go together");
        if (cycles.IsGiven(args) != NoiseModels.Of(kind).HasCycles)
            throw new InputException("--noise phenomenological and --cycles T go together");
        if (priors.IsGiven(args) && !NoiseModels.Of(kind).TakesPriors)
            throw new InputException("--priors goes with --noise x, z or depolarizing");
        if (kind == NoiseKind.Weight && p.IsGiven(args))
            terminal.Note("--p has no effect on --noise weight.");
        if (kind != NoiseKind.Weight && p.IsGiven(args) == priors.IsGiven(args))
            throw new InputException(p.IsGiven(args) ? "give --p or --priors, not both" : "--p is required, as in --p 0.01,0.02");
    }

    /// <summary>Each level of noise on a code, after <see cref="Check"/>.</summary>
    public IReadOnlyList<Noise> Read(ParseResult args, QuantumCode code, Terminal terminal)
    {
        var kind = noise.Value(args);
        return kind == NoiseKind.Weight ? [.. weight.Values(args).Select(each => Noise.OfWeight(each, code))]
            : priors.OrNull(args) is { } path ? [Noise.OfPriors(kind, PriorsFile.Read(path, code.Qubits, kind, terminal))]
            : [.. p.Values(args).Select(each => new Noise(kind, each) { Cycles = cycles.OrNull(args) ?? 0 })];
    }
}
