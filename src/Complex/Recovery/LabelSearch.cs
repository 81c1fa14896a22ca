namespace ActorDecoder.Complex;

/// <summary>
/// Labels the edges of a <see cref="LineGraph"/> so that all nodes of a side have the same local code. The first node of each
/// side defines that code unless it is given. Then it backtracks, always at the edge with the fewest labels left.
/// </summary>
internal sealed class LabelSearch
{
    private const int Unlabelled = -1;
    private readonly LineGraph graph;
    private readonly Effort effort;
    private readonly int degree, hint;
    private readonly int[] labels, opening;
    private readonly int[][] nodeOf;
    private readonly uint[][] allowed;
    private readonly uint[] hinted;
    private readonly uint[]?[] codes;
    private readonly bool codesGiven;
    private readonly SortedSet<long> waiting = [];
    private readonly Combinations<uint> images = new(), used = new();
    private long stepsLeft;

    private LabelSearch(LineGraph graph, LocalCode[]? given, int hint, Effort effort)
    {
        (this.graph, this.hint, this.effort, codesGiven) = (graph, hint, effort, given is not null);
        int edges = graph.Hints.Count;
        var first = graph.Nodes[0][0];
        degree = first.Edges.Length;
        codes = given is null ? [first.Columns, null]
            : [.. given.Select(code => Enumerable.Range(0, degree).Select(label => SmallSpace.Apply(code.Echelon, 1u << label)).ToArray())];
        (labels, hinted) = ([.. Enumerable.Repeat(Unlabelled, edges)], new uint[edges]);
        (nodeOf, allowed) = ([new int[edges], new int[edges]], [new uint[edges], new uint[edges]]);
        for (int side = 0; side < 2; side++)
        {
            for (int node = 0; node < graph.Nodes[side].Count; node++)
                Array.ForEach(graph.Nodes[side][node].Edges, edge => nodeOf[side][edge] = node);
        }
        opening = [.. first.Edges.Union(graph.Nodes[1][nodeOf[1][0]].Edges)];
        stepsLeft = (4L * edges) + (hint == graph.Hints[0].Length - 1 ? 100_000 : 10_000);
    }

    /// <summary>Each edge's label, or null if none were found. It trusts each kind of hint in turn, and at last none.</summary>
    public static int[]? Find(LineGraph graph, LocalCode[]? codes, Effort effort) =>
        !graph.IsRegular ? null
        : Enumerable.Range(0, graph.Hints[0].Length).Select(hint => new LabelSearch(graph, codes, hint, effort))
            .FirstOrDefault(search => search.HintIsPlausible() && search.Open(0))?.labels;

    private bool HintIsPlausible()
    {
        IEnumerable<ulong> Keys(int[] edges) => edges.Select(edge => graph.Hints[edge][hint]).Order();
        ulong[] first = [.. Keys(graph.Nodes[0][0].Edges)];
        return graph.Nodes.All(side => side.All(node => Keys(node.Edges).SequenceEqual(first)));
    }

    // The first node's edges are 0 to degree − 1.
    private uint Hinted(int edge)
    {
        uint same = 0;
        for (int first = 0; first < degree; first++)
            same |= graph.Hints[first][hint] == graph.Hints[edge][hint] ? 1u << labels[first] : 0;
        return same;
    }

    /// <summary>Tries each way to label the first node of both sides.</summary>
    private bool Open(int done)
    {
        if (done == opening.Length)
            return Complete();
        int edge = opening[done];
        Restrict(0, nodeOf[0][edge]);
        Restrict(1, nodeOf[1][edge]);
        uint choices = allowed[0][edge] & allowed[1][edge] & (edge >= degree ? Hinted(edge) : codesGiven ? ~0u : 1u << edge);
        foreach (int label in Word.Support(choices))
        {
            labels[edge] = label;
            if (Step() && Open(done + 1))
                return true;
        }
        labels[edge] = Unlabelled;
        return false;
    }

    private bool Complete()
    {
        if (!codesGiven)
        {
            var (edges, columns) = graph.Nodes[1][nodeOf[1][0]];
            codes[1] = [.. edges.Zip(columns).OrderBy(edge => labels[edge.First]).Select(edge => edge.Second)];
        }
        bool complete = Enumerable.Range(0, 2).All(side => Enumerable.Range(0, graph.Nodes[side].Count).All(node => Restrict(side, node)))
            && LabelTheRest();
        codes[1] = codesGiven ? codes[1] : null;
        return complete;
    }

    private bool LabelTheRest()
    {
        waiting.Clear();
        foreach (int edge in Enumerable.Range(0, labels.Length).Except(opening))
        {
            hinted[edge] = Hinted(edge);
            waiting.Add(Urgency(edge));
        }

        var trail = new Stack<(int Edge, uint Untried)>();
        while (waiting.Count > 0)
        {
            var (edge, untried) = ((int)waiting.Min, Choices((int)waiting.Min));
            while (untried == 0 || !Step())
            {
                if (!trail.TryPop(out var last))
                    return false;
                (edge, untried) = last;
                Label(edge, Unlabelled);
            }
            trail.Push((edge, untried & (untried - 1)));
            Label(edge, Word.Lowest(untried));
        }
        return true;
    }

    private bool Step() => --stepsLeft > 0 && effort.Spend(80 * degree);

    private uint Choices(int edge) => allowed[0][edge] & allowed[1][edge] & hinted[edge];

    private long Urgency(int edge) => ((long)Word.Weight(Choices(edge)) << 32) + edge;

    private void Label(int edge, int label)
    {
        int[] touched = [.. graph.Nodes[0][nodeOf[0][edge]].Edges, .. graph.Nodes[1][nodeOf[1][edge]].Edges];
        foreach (int other in touched)
        {
            if (labels[other] == Unlabelled)
                waiting.Remove(Urgency(other));
        }
        labels[edge] = label;
        Restrict(0, nodeOf[0][edge]);
        Restrict(1, nodeOf[1][edge]);
        foreach (int other in touched)
        {
            if (labels[other] == Unlabelled)
                waiting.Add(Urgency(other));
        }
    }

    /// <summary>
    /// Allows a node's edges the free labels under which its columns still map linearly onto those of the side's code,
    /// and tells whether the labels so far do.
    /// </summary>
    private bool Restrict(int side, int node)
    {
        effort.Spend(degree * degree);
        var (edges, columns) = graph.Nodes[side][node];
        uint[]? code = codes[side];
        uint free = Word.Ones<uint>(degree);
        images.Truncate(0);
        used.Truncate(0);
        for (int i = 0; i < degree; i++)
        {
            if (labels[edges[i]] is not (>= 0 and int label))
                continue;
            free &= ~(1u << label);
            if (code is not null && (images.Add(columns[i], code[label]) ? !used.Add(code[label], 0) : images.Express(columns[i]) != code[label]))
                return false;
        }
        for (int i = 0; i < degree; i++)
        {
            uint? image = images.Express(columns[i]);
            uint fitting = 0;
            foreach (int label in Word.Support(labels[edges[i]] == Unlabelled ? free : 0))
                fitting |= code is null || (image is null ? used.Express(code[label]) is null : image == code[label]) ? 1u << label : 0;
            allowed[side][edges[i]] = fitting;
        }
        return true;
    }
}
