using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ActorDecoder.Decoding;

/// <summary>
/// Runs turns that share no belief: those of one phase, or of different shots. It holds back the turns of a rule that has
/// several lanes until those are full. One thread's own.
/// </summary>
internal sealed class Turns
{
    private readonly Dictionary<OpinionRule, List<(SoftVertex Vertex, Order Order)>> waiting = [];
    private CostRow[] memory = [];

    /// <summary>Runs a turn, now or at the latest in <see cref="Finish"/>.</summary>
    public void Add(SoftVertex vertex, in Order order)
    {
        var rule = vertex.Rule;
        if (rule.Lanes == 1)
        {
            Run([(vertex, order)]);
            return;
        }
        var turns = CollectionsMarshal.GetValueRefOrAddDefault(waiting, rule, out _) ??= [];
        turns.Add((vertex, order));
        if (turns.Count == rule.Lanes)
            RunAndClear(turns);
    }

    public void Finish()
    {
        if (waiting.Count == 0)
            return;
        foreach (var turns in waiting.Values)
            RunAndClear(turns);
    }

    private void RunAndClear(List<(SoftVertex, Order)> turns)
    {
        if (turns.Count > 0)
            Run(CollectionsMarshal.AsSpan(turns));
        turns.Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Run(ReadOnlySpan<(SoftVertex Vertex, Order Order)> turns)
    {
        var rule = turns[0].Vertex.Rule;
        int rows = rule.Rows, all = rows * turns.Length;
        if (memory.Length < 3 * all)
            memory = new CostRow[6 * all];
        Span<CostRow> beliefs = memory.AsSpan(0, all), costs = memory.AsSpan(all, all), found = memory.AsSpan(2 * all, all);
        Span<int> syndromes = stackalloc int[Lanes16.Count];
        for (int i = 0; i < turns.Length; i++)
        {
            syndromes[i] = turns[i].Vertex.Syndrome;
            turns[i].Vertex.BeginTurn(turns[i].Order, beliefs.Slice(i * rows, rows), costs.Slice(i * rows, rows));
        }
        rule.Apply(syndromes[..turns.Length], costs, found);
        for (int i = 0; i < turns.Length; i++)
        {
            var own = (i * rows)..((i + 1) * rows);
            turns[i].Vertex.EndTurn(turns[i].Order, beliefs[own], costs[own], found[own]);
        }
    }
}
