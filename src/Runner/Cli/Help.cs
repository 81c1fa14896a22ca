using System.CommandLine;

namespace ActorDecoder.Runner;

/// <summary>The text of <c>--help</c>: the generated usage, then examples and the built-in codes.</summary>
internal static class Help
{
    private const int CodesPerLine = 4;

    public static string Text(ParseResult parsed)
    {
        using var text = new StringWriter { NewLine = "\n" };
        parsed.Invoke(new InvocationConfiguration { Output = text, Error = text, EnableDefaultExceptionHandler = false });

        var command = parsed.CommandResult.Command;
        text.WriteLine("Examples:");
        var firstOfEach = command.Subcommands.OfType<Subcommand>().SelectMany(each => each.Examples.Take(1));
        foreach (string example in (command as Subcommand)?.Examples ?? firstOfEach)
            text.WriteLine($"  {CommandLine.ToolName} {example}");

        if (command is not Subcommand || command.Options.Any(option => option.Name == "--code"))
        {
            text.WriteLine("\nBuilt-in codes:");
            var families = QuantumCode.BuiltInNames.GroupBy(name => name.Split('-')[0]);
            foreach (string[] line in families.SelectMany(family => family.Chunk(CodesPerLine)))
                text.WriteLine($"  {string.Join("  ", line)}");
        }
        return text.ToString();
    }
}
