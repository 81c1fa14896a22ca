using System.CommandLine;

namespace ActorDecoder.Runner;

/// <summary>The flags that choose the decoder: all that can change a result.</summary>
internal sealed class DecoderFlags
{
    private readonly Flag<DecoderKind> decoder = Flag.Choice<DecoderKind>(
        "--decoder", "parallel and sequential are the paper's; steepest is stronger on large codes; soft is the most accurate; bposd is a baseline.");
    private readonly Flag<double> epsilon = Flag.Probability(
        "--epsilon", "E", "A flip of sequential must gain 1 - E of its weight.").WithDefault("0.5");
    private readonly Flag<Finish> finish = Flag.Choice<Finish>("--finish", "The last resort of soft; auto is osd on small codes.")
        .WithDefault("auto");
    private readonly Flag<int> maxRounds = Flag.Integer(
        "--max-rounds", "R", "Cut a shot off after this many rounds.", 1, int.MaxValue);
    private readonly Flag<PhaseOrder> phaseOrder = Flag.Choice<PhaseOrder>(
        "--phase-order", "paper is V00, V01, V10, V11; cycle is V00, V01, V11, V10.").WithDefault("paper");

    /// <param name="list">Whether the command takes several decoders.</param>
    /// <param name="byDefault">The decoder, or list of them, when none is given.</param>
    public DecoderFlags(bool list = false, string byDefault = "parallel") =>
        (list ? decoder.AsList() : decoder).WithDefault(byDefault);

    public IEnumerable<Option> Flags => [decoder, epsilon, finish, maxRounds, phaseOrder];

    public bool IsPhaseOrderGiven(ParseResult args) => phaseOrder.IsGiven(args);

    /// <summary>The one decoder of a command that takes no list, without priors.</summary>
    public DecoderOptions Read(ParseResult args) => ReadAll(args)[0];

    /// <summary>Each decoder's options, without priors. A decoder keeps the defaults of flags that belong to another.</summary>
    public IReadOnlyList<DecoderOptions> ReadAll(ParseResult args)
    {
        var kinds = decoder.Values(args);
        if (epsilon.IsGiven(args) && !kinds.Contains(DecoderKind.Sequential))
            throw new InputException("--epsilon belongs to --decoder sequential");
        if (finish.IsGiven(args) && !kinds.Contains(DecoderKind.Soft))
            throw new InputException("--finish belongs to --decoder soft");
        if (epsilon.Value(args) == 1)
            throw new InputException("--epsilon is 1; it must be at least 0 and below 1");

        var common = new DecoderOptions { MaxRounds = maxRounds.OrNull(args) };
        return [.. kinds.Select(kind => kind switch
        {
            DecoderKind.Sequential => common with { Decoder = kind, Epsilon = epsilon.Value(args) },
            DecoderKind.Soft => common with { Decoder = kind, Finish = finish.Value(args) },
            DecoderKind.BpOsd => common with { Decoder = kind },
            _ => common with { Decoder = kind, PhaseOrder = phaseOrder.Value(args) },
        })];
    }
}
