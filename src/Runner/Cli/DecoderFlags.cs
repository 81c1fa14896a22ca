using System.CommandLine;

namespace ActorDecoder.Runner;

/// <summary>The flags that choose the decoder: all that can change a result.</summary>
internal sealed class DecoderFlags
{
    private const string Choices =
        "parallel and sequential are the paper's; steepest is stronger on large codes; soft is the most accurate; "
        + "bposd is a baseline.";

    private readonly Flag<DecoderKind> decoder;
    private readonly Flag<double> epsilon =
        Flag.Probability("--epsilon", "E", "A flip of sequential must gain 1 - E of its weight.").WithDefault("0.5");
    private readonly Flag<Finish> finish =
        Flag.Choice<Finish>("--finish", "The last resort of soft; auto is osd on small codes.").WithDefault("auto");
    private readonly Flag<double> effort = Flag.Number(
        "--effort", "F", "How hard soft searches: more is slower, and fails less often.", Limits.LeastEffort, Limits.MostEffort)
        .WithDefault("1");
    private readonly Flag<int> maxRounds =
        Flag.Integer("--max-rounds", "R", "Cut a shot off after this many rounds.", 1, int.MaxValue);
    private readonly Flag<PhaseOrder> phaseOrder = Flag.Choice<PhaseOrder>(
        "--phase-order", "paper is V00, V01, V10, V11; cycle is V00, V01, V11, V10.").WithDefault("paper");

    // A command reads the flags once for each of its codes.
    private bool hasNotedPhaseOrder;

    /// <param name="list">Whether the command takes several decoders.</param>
    /// <param name="byDefault">The decoder, or list of them, when none is given; null to go by the problem.</param>
    public DecoderFlags(bool list = false, string? byDefault = null)
    {
        string help = byDefault is not null ? Choices
            : $"{Choices} [default: parallel; soft for models, windows, erasure noise and codes without a square complex]";
        decoder = Flag.Choice<DecoderKind>("--decoder", help);
        if (list)
            decoder.AsList();
        if (byDefault is not null)
            decoder.WithDefault(byDefault);
    }

    public IEnumerable<Option> Flags => [decoder, epsilon, finish, effort, maxRounds, phaseOrder];

    public bool IsPhaseOrderGiven(ParseResult args) => phaseOrder.IsGiven(args);

    /// <summary>The one decoder of a command that takes no list, without priors.</summary>
    public DecoderOptions Read(ParseResult args, Problem problem, Terminal terminal) => ReadAll(args, problem, terminal)[0];

    /// <summary>Each decoder's options, without priors. A decoder keeps the defaults of flags that belong to another.</summary>
    public IReadOnlyList<DecoderOptions> ReadAll(ParseResult args, Problem problem, Terminal terminal) =>
        ReadAll(args, DecoderTable.DefaultFor(problem), terminal);

    /// <summary>The same, with the decoder to take where neither the user nor the command names one.</summary>
    public IReadOnlyList<DecoderOptions> ReadAll(ParseResult args, DecoderKind byDefault, Terminal terminal)
    {
        var kinds = decoder.Values(args) is [_, ..] given ? given : [byDefault];
        bool IsUnread<T>(Flag<T> flag, OwnOptions option) =>
            flag.IsGiven(args) && !kinds.Any(kind => DecoderTable.Of(kind).Reads(option));

        if (IsUnread(epsilon, OwnOptions.Epsilon))
            throw new InputException(BelongsTo(epsilon, OwnOptions.Epsilon));
        if (IsUnread(finish, OwnOptions.Finish))
            throw new InputException(BelongsTo(finish, OwnOptions.Finish));
        if (IsUnread(effort, OwnOptions.Effort))
            throw new InputException(BelongsTo(effort, OwnOptions.Effort));
        if (epsilon.Value(args) == 1)
            throw new InputException("--epsilon is 1; it must be at least 0 and below 1");

        // Released versions took this flag with every decoder, so it is no error.
        if (IsUnread(phaseOrder, OwnOptions.PhaseOrder) && !hasNotedPhaseOrder)
        {
            terminal.Note($"{BelongsTo(phaseOrder, OwnOptions.PhaseOrder)}, and has no effect here.");
            hasNotedPhaseOrder = true;
        }
        return [.. kinds.Select(kind => Options(args, kind))];
    }

    private static string BelongsTo(Option flag, OwnOptions option)
    {
        var readers = DecoderTable.BuiltIn.Entries.Where(entry => entry.Reads(option)).Select(entry => entry.Name);
        return $"{flag.Name} belongs to --decoder {string.Join(" or ", readers)}";
    }

    private DecoderOptions Options(ParseResult args, DecoderKind kind)
    {
        var entry = DecoderTable.Of(kind);
        var options = new DecoderOptions { Decoder = kind, MaxRounds = maxRounds.OrNull(args) };
        if (entry.Reads(OwnOptions.Epsilon))
            options = options with { Epsilon = epsilon.Value(args) };
        if (entry.Reads(OwnOptions.Finish))
            options = options with { Finish = finish.Value(args) };
        if (entry.Reads(OwnOptions.Effort))
            options = options with { Effort = effort.Value(args) };
        if (entry.Reads(OwnOptions.PhaseOrder))
            options = options with { PhaseOrder = phaseOrder.Value(args) };
        return options;
    }
}
