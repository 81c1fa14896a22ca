using System.CommandLine;
using System.CommandLine.Parsing;
using ActorDecoder.Actors;

namespace ActorDecoder.Runner;

/// <summary>The flags that put the decoding on several processes.</summary>
internal sealed class ClusterFlags
{
    private const string NodesFlag = "--nodes", FileFlag = "--cluster";

    private readonly Flag<int> nodes = Flag.Integer(
        NodesFlag, "N", "Start N worker processes here, and decode on them. --threads is then for each.", 1, Limits.LocalWorkers);
    private readonly Flag<string> file =
        Flag.Text(FileFlag, "FILE", "Decode on the workers that this file lists; see the node command.");
    private readonly Flag<Spread> spread = Flag.Choice<Spread>(
        "--spread",
        "What the workers share out: the vertices of each decode, or whole shots. "
        + "[default: vertices; shots with --engine direct]");
    private ClusterFile? cluster;

    /// <param name="isDirect">Whether the command line asks for the direct engine.</param>
    public ClusterFlags(Func<OptionResult, bool> isDirect)
    {
        spread.Validators.Add(given =>
        {
            if (given.GetResult(nodes) is null && given.GetResult(file) is null)
                given.AddError("--spread needs workers: give --nodes N or --cluster FILE");
            else if (isDirect(given) && given.Tokens.Any(token => IsVertices(token.Value)))
                given.AddError("--engine direct has no vertex actors to spread; use --spread shots");
        });
        file.Validators.Add(given =>
        {
            if (given.GetResult(nodes) is not null)
                given.AddError("give either --nodes or --cluster, not both");
            else if (given.Tokens is [{ Value: [_, ..] path }])
                Load(path, given);
        });
    }

    public IEnumerable<Option> Flags => [nodes, file, spread];

    /// <summary>Whether a word of a command line that has not been parsed yet is one of the flags that name workers.</summary>
    public static bool AsksForWorkers(string word) => word.Split('=')[0] is NodesFlag or FileFlag;

    /// <summary>The threads of each of some workers on this machine, which divide its cores among them.</summary>
    public static int DefaultThreads(int workers) =>
        Math.Min(Limits.Threads, (Environment.ProcessorCount + workers - 1) / workers);

    /// <summary>What the workers share out, or null if no cluster is asked for.</summary>
    /// <param name="args">The command line.</param>
    /// <param name="direct">Whether it asks for the direct engine.</param>
    public Spread? SpreadOf(ParseResult args, bool direct) =>
        nodes.IsGiven(args) || file.IsGiven(args) ? spread.OrNull(args) ?? (direct ? Spread.Shots : Spread.Vertices) : null;

    /// <summary>Gathers the workers that the command line asks for.</summary>
    public ClusterEngine Start(ParseResult args, Problem problem, ClusterOptions options, CancellationToken cancel)
    {
        if (nodes.OrNull(args) is not { } count)
            return new ClusterEngine(problem, cluster!.Plan, options, cancel: cancel);

        var workers = new LocalWorkers(count, NodeCommand.ChildCommand(options.Threads ?? DefaultThreads(count)));
        try
        {
            return new ClusterEngine(problem, plan: null, options, workers, cancel);
        }
        catch
        {
            workers.Dispose();
            throw;
        }
    }

    private static bool IsVertices(string word) => word.Equals(Spread.Vertices.Word(), StringComparison.OrdinalIgnoreCase);

    // While parsing, so that a bad file is refused before a large code is built or any output is touched.
    private void Load(string path, OptionResult given)
    {
        try
        {
            cluster ??= ClusterFile.Load(path);
        }
        catch (InputException e)
        {
            given.AddError(e.Message);
        }
    }
}
