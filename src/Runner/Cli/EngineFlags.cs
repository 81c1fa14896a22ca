using System.CommandLine;

namespace ActorDecoder.Runner;

internal enum EngineKind
{
    Actors,
    Direct,
}

/// <summary>The flags that choose where a decoder runs. None of them changes a result.</summary>
internal sealed class EngineFlags
{
    private readonly Flag<EngineKind> engine = Flag.Choice<EngineKind>(
        "--engine", "actors runs one actor per vertex and counts messages; direct runs the same rules on arrays, faster.").WithDefault("actors");
    private readonly Flag<int> threads = Flag.Integer("--threads", "N", "The threads to use. [default: one for each core]", 1, Limits.Threads);
    private readonly Flag<int> batch = Flag.Integer(
        "--batch", "N", "The shots decoded together. [default: by the code's size]", 1, ShotBatch.MaxShots);
    private readonly ClusterFlags cluster;

    public EngineFlags() => cluster = new(given =>
        given.GetResult(engine)?.Tokens.Any(token => token.Value.Equals(EngineKind.Direct.Word(), StringComparison.OrdinalIgnoreCase)) == true);

    public IEnumerable<Option> Flags => [engine, threads, batch, .. cluster.Flags];

    public EngineKind Kind(ParseResult args) => engine.Value(args);

    /// <summary>Whether the steps run on workers, where no observer can see them.</summary>
    public bool SpreadsShots(ParseResult args) => cluster.SpreadsShots(args);

    /// <summary>The one place where commands get their engines. Nothing starts before <see cref="Engines.For"/>.</summary>
    public Engines Open(ParseResult args, Problem problem, Terminal terminal) =>
        new(problem, cluster.Prepare(args, problem, threads.OrNull(args), terminal) ?? (() => Start(args, problem)),
            threads.OrNull(args), batch.OrNull(args), Kind(args) == EngineKind.Direct ? null : terminal);

    public Engines Open(ParseResult args, QuantumCode code, Terminal terminal) => Open(args, Problem.Of(code), terminal);

    private Engine Start(ParseResult args, Problem problem) => Kind(args) == EngineKind.Direct
        ? new DirectEngine(problem, threads.OrNull(args))
        : new ActorEngine(problem, threads.OrNull(args));
}
