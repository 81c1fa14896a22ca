using System.CommandLine;

namespace ActorDecoder.Runner;

/// <summary>The flags that choose the code.</summary>
internal sealed class CodeFlags
{
    private readonly Flag<string> code = Flag.Text("--code", "NAME|FILE", "A built-in code, a code file, or a file that holds both check matrices.");

    /// <param name="list">Whether the command takes several codes.</param>
    public CodeFlags(bool list = false)
    {
        if (list)
            code.AsList();
    }

    public IEnumerable<Option> Flags => [code];

    /// <summary>The one code of a command that takes no list.</summary>
    public QuantumCode Load(ParseResult args, Terminal terminal) => LoadAll(args, terminal)[0];

    /// <summary>Builds every code, so that a bad one is refused before work on the first begins.</summary>
    public IReadOnlyList<QuantumCode> LoadAll(ParseResult args, Terminal terminal)
    {
        var names = code.Values(args);
        if (names.Count == 0)
            throw new InputException("give a code: --code NAME, --code FILE, or --hx FILE --hz FILE; --help lists the built-in names");
        return terminal.Interruptibly<IReadOnlyList<QuantumCode>>(() => [.. names.Select(QuantumCode.Load)]);
    }
}
