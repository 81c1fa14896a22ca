using System.CommandLine;

namespace ActorDecoder.Runner;

/// <summary>The flag that gives one detector error model in place of a code.</summary>
internal sealed class ModelFlags
{
    public Flag<string> Dem { get; } =
        Flag.Text("--dem", "FILE", "In place of a code, a detector error model in Stim's format.");

    /// <summary>Whether a model is given. If so, it refuses the flags that only a code takes.</summary>
    public bool IsChosen(ParseResult args, CodeFlags code, params IEnumerable<Option> onlyForCodes)
    {
        bool IsGiven(Option flag) => args.GetResult(flag) is { Implicit: false };
        if (!Dem.IsGiven(args))
        {
            return code.Flags.Any(IsGiven) ? false : throw new InputException(
                "give a code: --code NAME, --code FILE, or --hx FILE --hz FILE; or a model: --dem FILE. "
                + "--help lists the built-in names");
        }
        if (code.Flags.FirstOrDefault(IsGiven) is { } other)
            throw new InputException($"give --dem or {other.Name}, not both");
        if (onlyForCodes.FirstOrDefault(IsGiven) is { } needless)
            throw new InputException($"{needless.Name} belongs to a code, not to --dem");
        return true;
    }

    public DetectorErrorModel Load(ParseResult args, Terminal terminal) =>
        terminal.Interruptibly(() => DetectorErrorModel.Load(Dem.Value(args)));
}
