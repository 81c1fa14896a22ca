using System.CommandLine;
using System.CommandLine.Help;

namespace ActorDecoder.Runner;

/// <summary>Parses the arguments, runs the command, and turns its end into a message and an exit code.</summary>
internal static class CommandLine
{
    public const string ToolName = "actor-decoder";

    // A path may start with '@', and "-x" is never a bundle of one-letter flags.
    private static readonly ParserConfiguration Parser = new() { EnablePosixBundling = false, ResponseFileTokenReplacer = null };

    public static int Run(IEnumerable<Subcommand> commands, IReadOnlyList<string> args, Terminal terminal)
    {
        try
        {
            Dispatch(Root(commands), args, terminal);
            return ExitCode.Done;
        }
        catch (Exception e)
        {
            var failure = e is AggregateException many ? many.Flatten().InnerExceptions[0] : e;
            var (code, message) = MemoryGuard.HasRunOut || failure.GetBaseException() is OutOfMemoryException
                ? (ExitCode.Failed, MemoryGuard.Message(Named(commands, args)))
                : Explain(failure, terminal.Cancel);
            try
            {
                terminal.Note($"{ToolName}: {message}");
            }
            catch (IOException)
            {
                // With standard error on a full disk too, the exit code is all that can still be said.
            }
            return code;
        }
    }

    /// <summary>The command that the arguments name, if any.</summary>
    public static Subcommand? Named(IEnumerable<Subcommand> commands, IReadOnlyList<string> args) =>
        args.Count == 0 ? null : commands.FirstOrDefault(command => command.Name == args[0]);

    private static (int Code, string Message) Explain(Exception failure, CancellationToken cancel) => failure switch
    {
        // Ctrl-C also reaches the workers and the rest of a pipeline, whose end is then no failure of its own.
        OperationCanceledException or EngineException or IOException or InputException when cancel.IsCancellationRequested =>
            (ExitCode.Interrupted, "interrupted"),
        InputException => (ExitCode.BadInput, failure.Message),
        EngineException or IOException or UnauthorizedAccessException => (ExitCode.Failed, failure.Message),
        _ => (ExitCode.Failed, $"internal error: {failure}"),
    };

    private static Command Root(IEnumerable<Subcommand> commands)
    {
        var root = new Command(ToolName, "Decodes quantum Tanner codes after Leverrier and Zémor, with one actor per vertex.")
        {
            new HelpOption("--help", "-h") { Recursive = true },
            new VersionOption(),
        };
        foreach (var command in commands)
            root.Add(command);
        return root;
    }

    private static void Dispatch(Command root, IReadOnlyList<string> args, Terminal terminal)
    {
        if (args.Count == 0)
        {
            terminal.Error.Write(Help.Text(root.Parse(["--help"], Parser)));
            throw new InputException("give a command");
        }
        if (args[0] == "help")
            args = [.. args.Skip(1), "--help"];
        var command = args[0].StartsWith('-') ? root : FindCommand(root, args[0]);
        string hint = $"see {ToolName}{(command == root ? "" : " " + command.Name)} --help";

        int flagsEnd = args.TakeWhile(arg => arg != "--").Count();
        var parsed = root.Parse([.. args.Select((arg, i) => i < flagsEnd ? KnownSpelling(arg, command, hint) : arg)], Parser);
        if (parsed.Action is HelpAction)
            terminal.Print(Help.Text(parsed).TrimEnd());
        else if (parsed.Errors.Count > 0)
            throw new InputException($"{parsed.Errors[0].Message.TrimEnd('.')}; {hint}");
        else if (parsed.CommandResult.Command is Subcommand subcommand)
            subcommand.Run(parsed, terminal);
        else
            terminal.Print(typeof(CommandLine).Assembly.GetName().Version!.ToString(3));
    }

    private static Command FindCommand(Command root, string name)
    {
        if (root.Subcommands.FirstOrDefault(known => known.Name == name) is { } command)
            return command;
        string[] names = [.. root.Subcommands.Select(known => known.Name)];
        throw new InputException($"there is no command {Spelling.Shorten(name)}; {Spelling.Suggest(name, names)}");
    }

    /// <summary>
    /// Turns Stim's <c>--in_format</c> into ours, and refuses an unknown flag before a list takes it for a value.
    /// </summary>
    private static string KnownSpelling(string arg, Command command, string hint)
    {
        if (!arg.StartsWith("--", StringComparison.Ordinal))
            return arg;
        string typed = arg.Split('=')[0], flag = typed.Replace('_', '-');
        string[] known = ["--help", .. command.Options.SelectMany(option => option.Aliases.Append(option.Name))];
        if (known.Contains(flag))
            return flag + arg[typed.Length..];
        string? meant = known.FirstOrDefault(name => name.EndsWith(flag[1..], StringComparison.Ordinal))
            ?? Spelling.Closest(flag, known);
        throw new InputException(
            $"{command.Name} has no flag {Spelling.Shorten(typed)}; {(meant is null ? hint : $"did you mean {meant}?")}");
    }
}
