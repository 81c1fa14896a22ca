using System.CommandLine;
using System.CommandLine.Parsing;
using ActorDecoder.Actors;

namespace ActorDecoder.Runner;

/// <summary>The flags that put the actors on several processes.</summary>
internal sealed class ClusterFlags
{
    private readonly Flag<int> nodes = Flag.Integer(
        "--nodes", "N", "Start N worker processes here, and run the actors on them. --threads is then for each.",
        1, Limits.LocalWorkers);
    private readonly Flag<string> file =
        Flag.Text("--cluster", "FILE", "Run the actors on the workers that this file lists; see the node command.");
    private readonly Flag<Spread> spread = Flag.Choice<Spread>(
        "--spread", "What the workers share out: the vertices of each decode, or whole shots. [default: vertices]");
    private ClusterPlan? plan;

    /// <param name="isDirect">Whether the command line asks for the direct engine.</param>
    public ClusterFlags(Func<OptionResult, bool> isDirect)
    {
        foreach (var flag in Flags)
        {
            flag.Validators.Add(given =>
            {
                bool hasNodes = given.GetResult(nodes) is not null, hasFile = given.GetResult(file) is not null;
                if (hasNodes && hasFile)
                    given.AddError("give either --nodes or --cluster, not both");
                else if (!hasNodes && !hasFile)
                    given.AddError("--spread needs workers: give --nodes N or --cluster FILE");
                else if (isDirect(given))
                    given.AddError($"{flag.Name} spreads the actors, so it cannot go with --engine direct");
                else if (flag == file && given.Tokens is [{ Value: [_, ..] path }])
                    Load(path, given);
            });
        }
    }

    public IEnumerable<Option> Flags => [nodes, file, spread];

    public bool SpreadsShots(ParseResult args) => spread.OrNull(args) == Spread.Shots;

    /// <summary>What starts the engine, or null if no cluster is asked for.</summary>
    public Func<Engine>? Prepare(ParseResult args, Problem problem, int? threads, Terminal terminal)
    {
        var kind = spread.OrNull(args) ?? Spread.Vertices;
        if (nodes.OrNull(args) is { } count)
            return () => StartLocal(problem, count, kind, threads, terminal);
        return plan is null ? null
            : () => new ClusterEngine(problem, threads, plan, kind, terminal.Note, cancel: terminal.Cancel);
    }

    /// <summary>The threads of each of some workers on this machine, which divide its cores among them.</summary>
    public static int DefaultThreads(int workers) =>
        Math.Min(Limits.Threads, (Environment.ProcessorCount + workers - 1) / workers);

    private static ClusterEngine StartLocal(Problem problem, int count, Spread kind, int? threads, Terminal terminal)
    {
        // Ctrl-C reaches the workers too, and their end is then no news.
        void Note(string message)
        {
            if (!terminal.Cancel.IsCancellationRequested)
                terminal.Note(message);
        }

        var workers = new LocalWorkers(count, NodeCommand.ChildCommand(threads ?? DefaultThreads(count)), terminal.Cancel);
        try
        {
            return new ClusterEngine(problem, threads, workers.Plan, kind, Note, workers, terminal.Cancel);
        }
        catch
        {
            workers.Dispose();
            throw;
        }
    }

    // While parsing, so that a bad file is refused before a large code is built or any output is touched.
    private void Load(string path, OptionResult given)
    {
        try
        {
            plan ??= ClusterPlan.Load(path);
        }
        catch (InputException e)
        {
            given.AddError(e.Message);
        }
    }
}
