using System.CommandLine;

namespace ActorDecoder.Runner;

/// <summary>One command of the tool. Its constructor adds its flags; <see cref="Program.Commands"/> lists it.</summary>
internal abstract class Subcommand(string name, string description) : Command(name, description)
{
    /// <summary>Command lines for the help, each without the tool's name. The tool's own help shows the first.</summary>
    public abstract IReadOnlyList<string> Examples { get; }

    /// <summary>Does the work. <see cref="CommandLine"/> turns its exceptions into a message and an exit code.</summary>
    public abstract void Run(ParseResult args, Terminal terminal);

    protected void AddFlags(params IEnumerable<Option> flags)
    {
        foreach (var flag in flags)
            Add(flag);
    }
}
