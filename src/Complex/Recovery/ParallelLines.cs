namespace ActorDecoder.Complex;

/// <summary>
/// Which qubits must have the same label a (<see cref="Rows"/>) and the same label b (<see cref="Columns"/>).
/// A square has one label in all four views, so rows that meet carry the same one, and so do columns.
/// </summary>
internal sealed class ParallelLines(int qubits)
{
    public DisjointSets Rows { get; } = new(qubits);

    public DisjointSets Columns { get; } = new(qubits);

    /// <summary>Whether some vertices share several lines. If none do, every attempt ends alike.</summary>
    public bool HasMultipleEdges { get; private set; }

    /// <summary>Finds the rows and columns of every view. Attempt 0 prefers the order of the qubits.</summary>
    public bool Find(RecoveredClass[] classes, ViewShape shape, int attempt, SearchBudget budget)
    {
        if (!budget.Spend(40L * qubits))
            return false;

        // The shortcut for multiple edges can err on direct sums, so every other attempt does without it.
        bool useShortcut = attempt % 2 == 0;
        foreach (int c in new[] { (int)VertexClass.V00, (int)VertexClass.V11 })
        {
            JoinShared(classes[c], classes[c ^ 1], shape.DegreeB, Rows, useShortcut);
            JoinShared(classes[c], classes[c ^ 2], shape.DegreeA, Columns, useShortcut);
        }

        // All that is forced comes before any free choice, which could otherwise contradict it.
        var random = new SeededRandom((ulong)attempt);
        var vertices = BreadthFirst(classes, start: attempt / 2 % 4);
        foreach (bool choose in new[] { false, true })
        {
            foreach (var (c, view) in vertices.Where(vertex => !IsGrid(vertex.View, shape)))
            {
                int[] order = [.. view];
                if (attempt > 0)
                    random.Shuffle(order.AsSpan());
                if (new GridSearch(classes, c, order, shape, this, budget).Find() is not { } grid)
                    return false;
                var columns = grid.Index().GroupBy(square => square.Index % shape.DegreeB, square => square.Item);
                Join(Rows, grid.Chunk(shape.DegreeB), classes[c], classes[c ^ 1], choose);
                Join(Columns, columns, classes[c], classes[c ^ 2], choose);
            }
        }
        return vertices.All(vertex => IsGrid(vertex.View, shape));
    }

    /// <summary>Joins the lines between two neighbouring classes that take no search.</summary>
    private void JoinShared(RecoveredClass own, RecoveredClass across, int length, DisjointSets lines, bool useShortcut)
    {
        var multipleEdges = SharedLines.JoinSingle(own, across, length, lines);
        HasMultipleEdges |= multipleEdges.Count > 0;
        if (!useShortcut)
            return;
        foreach (int[] shared in multipleEdges)
        {
            SharedLines.JoinIndependent(shared, own, length, lines);
            SharedLines.JoinIndependent(shared, across, length, lines);
        }
    }

    // Two lines that look alike from both ends of a double edge can trade qubits unnoticed, so to join them is a choice.
    private static void Join(
        DisjointSets sets, IEnumerable<IEnumerable<int>> lines, RecoveredClass own, RecoveredClass across, bool choose)
    {
        var alike = lines.Select(line => line.ToArray())
            .GroupBy(line => (own.Syndromes[line[0]], across.VertexOf[line[0]], across.Syndromes[line[0]]));
        foreach (int[] line in alike.Where(group => choose || group.Count() == 1).SelectMany(group => group))
            sets.JoinAll(line);
    }

    // In this order each choice is made with all that its neighbours have settled.
    private static List<(int Class, int[] View)> BreadthFirst(RecoveredClass[] classes, int start)
    {
        bool[][] reached = [.. classes.Select(own => new bool[own.Views.Length])];
        List<(int Class, int[] View)> order = [];
        for (int next = 0, root = 0; next < 4 * reached[start].Length; next++)
        {
            if (next == order.Count)
            {
                root = Array.IndexOf(reached[start], false, root);
                reached[start][root] = true;
                order.Add((start, classes[start].Views[root]));
            }
            foreach (int qubit in order[next].View)
            {
                for (int across = 1; across <= 2; across++)
                {
                    int c = order[next].Class ^ across, vertex = classes[c].VertexOf[qubit];
                    if (!reached[c][vertex])
                        order.Add((c, classes[c].Views[vertex]));
                    reached[c][vertex] = true;
                }
            }
        }
        return order;
    }

    /// <summary>Whether the lines known so far give each qubit of a view a square of its own.</summary>
    private bool IsGrid(int[] view, ViewShape shape)
    {
        Span<int> rows = stackalloc int[shape.DegreeA], columns = stackalloc int[shape.DegreeB];
        rows.Fill(-1);
        columns.Fill(-1);
        UInt128 filled = 0;
        foreach (int qubit in view)
        {
            var (a, b) = (Number(rows, Rows.Find(qubit)), Number(columns, Columns.Find(qubit)));
            if (a < 0 || b < 0)
                return false;
            filled |= UInt128.One << ((a * shape.DegreeB) + b);
        }
        return Word.Weight(filled) == view.Length;
    }

    /// <summary>A line's place among those seen, where it is entered if new; −1 if there is no room.</summary>
    private static int Number(Span<int> seen, int line)
    {
        int place = seen.IndexOfAny(line, -1);
        if (place >= 0)
            seen[place] = line;
        return place;
    }
}
