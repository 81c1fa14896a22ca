using System.CommandLine;
using ActorDecoder.Actors;

namespace ActorDecoder.Runner;

/// <summary>The flags that put the actors on several processes.</summary>
internal sealed class ClusterFlags
{
    private readonly Flag<int> nodes = Flag.Integer(
        "--nodes", "N", "Start N worker processes here, and run the actors on them. --threads is then for each.", 1, Limits.LocalWorkers);
    private readonly Flag<string> file = Flag.Text("--cluster", "FILE", "Run the actors on the workers that this file lists; see the node command.");
    private readonly Flag<Spread> spread = Flag.Choice<Spread>(
        "--spread", "What the workers share out: the vertices of each decode, or whole shots. [default: vertices]");

    /// <param name="isDirect">Whether the command line asks for the direct engine.</param>
    public ClusterFlags(Func<System.CommandLine.Parsing.OptionResult, bool> isDirect)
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
            });
        }
    }

    public IEnumerable<Option> Flags => [nodes, file, spread];

    /// <summary>Reads any cluster file at once, and returns what starts the engine; null if no cluster is asked for.</summary>
    public Func<Engine>? Prepare(ParseResult args, QuantumCode code, int? threads, Terminal terminal)
    {
        var kind = spread.OrNull(args) ?? Spread.Vertices;
        if (nodes.OrNull(args) is { } count)
            return () => StartLocal(code, count, kind, threads, terminal.Note, terminal.Cancel);
        if (file.OrNull(args) is not { } path)
            return null;
        var plan = terminal.Interruptibly(() => ClusterPlan.Load(path));
        return () => new ClusterEngine(code, threads, plan, kind, terminal.Note, cancel: terminal.Cancel);
    }

    /// <summary>An engine on new worker processes, which end with it. By default they divide the cores among them.</summary>
    public static ClusterEngine StartLocal(QuantumCode code, int count, Spread kind, int? threads, Action<string> note, CancellationToken cancel = default)
    {
        int each = threads ?? Math.Min(Limits.Threads, (Environment.ProcessorCount + count - 1) / count);
        var workers = new LocalWorkers(count, NodeCommand.ChildCommand(each), cancel);
        try
        {
            return new ClusterEngine(code, threads, workers.Plan, kind, note, workers, cancel);
        }
        catch
        {
            workers.Dispose();
            throw;
        }
    }
}
