namespace ActorDecoder.Complex;

/// <summary>
/// The complex seen along one direction, as a regular bipartite graph. An edge is a set of parallel lines, which gets one
/// label. A node is a set of vertices of V00 (side 0) or V11 (side 1) that see the same edges. Where the other direction's
/// permutations are transitive, as on an expander, each side has one node.
/// </summary>
internal sealed class LineGraph
{
    private readonly Dictionary<int, int> edgeOfLine = [];
    private readonly DisjointSets lines;

    /// <param name="classes">The four classes.</param>
    /// <param name="lines">The lines to label.</param>
    /// <param name="crossing">The lines that cross them.</param>
    public LineGraph(RecoveredClass[] classes, DisjointSets lines, DisjointSets crossing)
    {
        this.lines = lines;
        for (int side = 0; side < 2; side++)
        {
            var own = classes[(int)(side == 0 ? VertexClass.V00 : VertexClass.V11)];
            HashSet<int> seen = [];
            foreach (int[] view in own.Views)
            {
                if (seen.Contains(lines.Find(view[0])))
                    continue;
                int[] across = [.. view.Where(qubit => crossing.Find(qubit) == crossing.Find(view[0]))];
                for (int place = 0; place < across.Length; place++)
                {
                    int line = lines.Find(across[place]);
                    if (side == 0 && edgeOfLine.TryAdd(line, edgeOfLine.Count))
                        Hints.Add(HintsOf(classes, [.. view.Where(qubit => lines.Find(qubit) == line)], place));
                    IsRegular &= seen.Add(line) && edgeOfLine.ContainsKey(line);
                }
                if (!IsRegular)
                    return;
                Nodes[side].Add(([.. across.Select(EdgeOf)], [.. across.Select(qubit => own.Syndromes[qubit])]));
            }
            IsRegular &= seen.Count == edgeOfLine.Count;
        }
    }

    /// <summary>Whether each edge has one node on each side, without which the lines belong to no complex.</summary>
    public bool IsRegular { get; } = true;

    /// <summary>By side, each node's edges and the columns that they have in a generator matrix of its local code.</summary>
    public List<(int[] Edges, uint[] Columns)>[] Nodes { get; } = [[], []];

    /// <summary>
    /// By edge, keys that may be equal wherever the label is: its local syndromes, if all vertices list the same checks in the
    /// same order; its place among the qubits, if those are in order; and its numbers of checks, which survive any shuffle.
    /// </summary>
    public List<ulong[]> Hints { get; } = [];

    public int EdgeOf(int qubit) => edgeOfLine[lines.Find(qubit)];

    private static ulong[] HintsOf(RecoveredClass[] classes, int[] line, int place)
    {
        // A sum over the line's qubits, so that their order does not matter.
        ulong Hash(Func<uint, uint> feature)
        {
            ulong sum = 0;
            foreach (int qubit in line)
                sum += classes.Aggregate(1UL, (mix, own) => SeededRandom.Mix(mix + feature(own.Syndromes[qubit])));
            return sum;
        }
        ulong syndromes = Hash(syndrome => syndrome);
        return [syndromes + (ulong)place, syndromes, (ulong)place, Hash(uint.PopCount), 0];
    }
}
