namespace ActorDecoder.Complex;

/// <summary>
/// Labels the edges of a <see cref="LineGraph"/> so that all nodes of a side have the same local code. The first node of each
/// side defines that code unless it is given. Then it backtracks, always at the edge with the fewest labels left.
/// </summary>
internal sealed class LabelSearch
{
    private const int Unlabelled = -1;

    // The steps beyond four an edge that a search gets with a hint, and without one.
    private const int SpareStepsWithHint = 10_000, SpareStepsWithoutHint = 100_000;

    private readonly LineGraph graph;
    private readonly SearchBudget budget;
    private readonly int degree, hint;

    // By edge: its label, and the set of labels that the hint allows it.
    private readonly int[] labels;
    private readonly uint[] hinted;

    // By side and edge: its node, and the set of labels that this node allows it.
    private readonly int[][] nodeOf;
    private readonly uint[][] allowed;

    // By side: the column of the local code's generator matrix for each label, or null while the code is not known.
    private readonly uint[]?[] codes;
    private readonly bool codesGiven;

    // The edges of the first node of each side, and the other unlabelled edges by their priority.
    private readonly int[] firstEdges;
    private readonly SortedSet<long> waiting = [];

    private readonly Combinations<uint> images = new(), used = new();
    private long stepsLeft;

    private LabelSearch(LineGraph graph, LocalCode[]? given, int hint, SearchBudget budget)
    {
        (this.graph, this.hint, this.budget) = (graph, hint, budget);
        int edges = graph.Hints.Count;
        var first = graph.Nodes[0][0];
        degree = first.Edges.Length;
        codesGiven = given is not null;
        codes = given is null ? [first.Columns, null] : [.. given.Select(GeneratorColumns)];
        labels = [.. Enumerable.Repeat(Unlabelled, edges)];
        hinted = new uint[edges];
        nodeOf = [new int[edges], new int[edges]];
        allowed = [new uint[edges], new uint[edges]];
        for (int side = 0; side < 2; side++)
        {
            for (int node = 0; node < graph.Nodes[side].Count; node++)
            {
                foreach (int edge in graph.Nodes[side][node].Edges)
                    nodeOf[side][edge] = node;
            }
        }
        firstEdges = [.. first.Edges.Union(graph.Nodes[1][nodeOf[1][0]].Edges)];
        stepsLeft = (4L * edges) + (hint == graph.Hints[0].Length - 1 ? SpareStepsWithoutHint : SpareStepsWithHint);
    }

    /// <summary>Each edge's label, or null if none were found. It trusts each kind of hint in turn, and at last none.</summary>
    public static int[]? Find(LineGraph graph, LocalCode[]? codes, SearchBudget budget)
    {
        if (!graph.IsRegular)
            return null;
        for (int hint = 0; hint < graph.Hints[0].Length; hint++)
        {
            var search = new LabelSearch(graph, codes, hint, budget);
            if (search.HintIsPlausible() && search.LabelFirstEdges(0))
                return search.labels;
        }
        return null;
    }

    private static uint[] GeneratorColumns(LocalCode code) =>
        [.. Enumerable.Range(0, code.Length).Select(label => SmallSpace.Apply(code.Echelon, 1u << label))];

    /// <summary>Whether all nodes have the same keys on their edges.</summary>
    private bool HintIsPlausible()
    {
        IEnumerable<ulong> Keys(int[] edges) => edges.Select(edge => graph.Hints[edge][hint]).Order();
        ulong[] first = [.. Keys(graph.Nodes[0][0].Edges)];
        return graph.Nodes.All(side => side.All(node => Keys(node.Edges).SequenceEqual(first)));
    }

    /// <summary>The labels of those edges of the first node, 0 to degree − 1, that have this edge's key.</summary>
    private uint Hinted(int edge)
    {
        uint same = 0;
        for (int first = 0; first < degree; first++)
            same |= graph.Hints[first][hint] == graph.Hints[edge][hint] ? 1u << labels[first] : 0;
        return same;
    }

    /// <summary>Tries each way to label the first node of both sides, and with each the rest of the graph.</summary>
    private bool LabelFirstEdges(int done)
    {
        if (done == firstEdges.Length)
            return Complete();
        int edge = firstEdges[done];
        Restrict(0, nodeOf[0][edge]);
        Restrict(1, nodeOf[1][edge]);
        uint choices = allowed[0][edge] & allowed[1][edge];
        if (edge >= degree)
            choices &= Hinted(edge);
        else if (!codesGiven)
            choices &= 1u << edge;
        foreach (int label in Word.Support(choices))
        {
            labels[edge] = label;
            if (Step() && LabelFirstEdges(done + 1))
                return true;
        }
        labels[edge] = Unlabelled;
        return false;
    }

    /// <summary>Takes the code of side 1 from its first node, unless it is given, and labels all other edges.</summary>
    private bool Complete()
    {
        if (!codesGiven)
        {
            var (edges, columns) = graph.Nodes[1][nodeOf[1][0]];
            codes[1] = [.. edges.Zip(columns).OrderBy(edge => labels[edge.First]).Select(edge => edge.Second)];
        }
        bool complete = RestrictSide(0) && RestrictSide(1) && LabelTheRest();
        if (!codesGiven)
            codes[1] = null;
        return complete;
    }

    private bool RestrictSide(int side) => Enumerable.Range(0, graph.Nodes[side].Count).All(node => Restrict(side, node));

    private bool LabelTheRest()
    {
        waiting.Clear();
        foreach (int edge in Enumerable.Range(0, labels.Length).Except(firstEdges))
        {
            hinted[edge] = Hinted(edge);
            waiting.Add(Priority(edge));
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

    private bool Step() => --stepsLeft > 0 && budget.Spend(80 * degree);

    private uint Choices(int edge) => allowed[0][edge] & allowed[1][edge] & hinted[edge];

    /// <summary>A key that sorts by the number of choices, and has the edge as its lower half.</summary>
    private long Priority(int edge) => ((long)Word.Weight(Choices(edge)) << 32) + edge;

    private void Label(int edge, int label)
    {
        int[] touched = [.. graph.Nodes[0][nodeOf[0][edge]].Edges, .. graph.Nodes[1][nodeOf[1][edge]].Edges];
        foreach (int other in touched)
        {
            if (labels[other] == Unlabelled)
                waiting.Remove(Priority(other));
        }
        labels[edge] = label;
        Restrict(0, nodeOf[0][edge]);
        Restrict(1, nodeOf[1][edge]);
        foreach (int other in touched)
        {
            if (labels[other] == Unlabelled)
                waiting.Add(Priority(other));
        }
    }

    /// <summary>
    /// Allows a node's edges the free labels under which its columns still map linearly onto those of the side's code,
    /// and tells whether the labels so far do.
    /// </summary>
    private bool Restrict(int side, int node)
    {
        budget.Spend(degree * degree);
        var (edges, columns) = graph.Nodes[side][node];
        uint[]? code = codes[side];
        uint free = Word.Ones<uint>(degree);
        images.Truncate(0);
        used.Truncate(0);
        for (int i = 0; i < degree; i++)
        {
            int label = labels[edges[i]];
            if (label == Unlabelled)
                continue;
            free &= ~(1u << label);
            if (code is not null && !ExtendMap(columns[i], code[label]))
                return false;
        }
        for (int i = 0; i < degree; i++)
        {
            bool isOpen = labels[edges[i]] == Unlabelled;
            allowed[side][edges[i]] = isOpen ? Fitting(columns[i], code, free) : 0;
        }
        return true;
    }

    /// <summary>Lets the linear map send a column to an image, and tells whether it is still linear and one to one.</summary>
    private bool ExtendMap(uint column, uint image) =>
        images.Add(column, image) ? used.Add(image, 0) : images.Express(column) == image;

    /// <summary>Those of the free labels to whose column of the code the linear map could send this column.</summary>
    private uint Fitting(uint column, uint[]? code, uint free)
    {
        if (code is null)
            return free;
        uint? forced = images.Express(column);
        uint fitting = 0;
        foreach (int label in Word.Support(free))
        {
            if (forced is null ? used.Express(code[label]) is null : forced == code[label])
                fitting |= 1u << label;
        }
        return fitting;
    }
}
