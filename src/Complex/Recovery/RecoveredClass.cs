namespace ActorDecoder.Complex;

/// <summary>The two classes of one matrix, or null, and what stops a recovery if it gets no further with them.</summary>
internal readonly record struct ClassSplit(RecoveredClass[]? Classes, Obstacle Obstacle);

/// <summary>One class of vertices, whose views part the qubits.</summary>
/// <param name="Views">Each vertex's qubits, ascending.</param>
/// <param name="VertexOf">Each qubit's vertex.</param>
/// <param name="Syndromes">Each qubit's syndrome under the independent checks of its vertex.</param>
/// <param name="Rank">The number of independent checks at a vertex.</param>
internal sealed record RecoveredClass(int[][] Views, int[] VertexOf, uint[] Syndromes, int Rank)
{
    /// <summary>Parts the vertices of one matrix into its two classes, the one with the first row first.</summary>
    /// <param name="checks">The matrix.</param>
    /// <param name="vertices">The rows of each vertex.</param>
    public static ClassSplit Split(SparseMatrix checks, List<int[]> vertices)
    {
        int[][] views = [.. vertices.Select(rows => View(checks, rows))];
        var verticesOfQubit = SparseMatrix.FromRows(checks.Columns, views).Transpose();
        if (Enumerable.Range(0, checks.Columns).Any(qubit => verticesOfQubit[qubit].Length != 2))
            return new(null, Obstacle.NoVertices);
        if (TwoColour(verticesOfQubit) is not { } withFirst)
            return new(null, Obstacle.TwoClasses);

        RecoveredClass? Side(bool isFirst)
        {
            int[] own = [.. Enumerable.Range(0, views.Length).Where(v => withFirst[v] == isFirst)];
            return Of(checks, [.. own.Select(v => vertices[v])], [.. own.Select(v => views[v])]);
        }
        if (Side(isFirst: true) is not { } first || Side(isFirst: false) is not { } second)
            return new(null, Obstacle.UnequalRanks);
        if (Math.Max(first.Rank, second.Rank) > Limits.LocalSyndromeBits)
            return new(null, Obstacle.LargeSyndromes);
        return new([first, second], Obstacle.NoGrid);
    }

    /// <summary>
    /// Puts the two vertices of each qubit on different sides, and tells for each vertex whether it is on the side of the
    /// first. Null if that is impossible.
    /// </summary>
    private static bool[]? TwoColour(SparseMatrix verticesOfQubit)
    {
        // Item 2v + s says that vertex v is on side s. Items are joined when one holds exactly if the other does.
        int vertices = verticesOfQubit.Columns;
        var sides = new DisjointSets(2 * vertices);
        for (int qubit = 0; qubit < verticesOfQubit.Rows; qubit++)
        {
            var (one, other) = (2 * verticesOfQubit[qubit][0], 2 * verticesOfQubit[qubit][1]);
            sides.Join(one, other + 1);
            sides.Join(one + 1, other);
        }
        if (Enumerable.Range(0, vertices).Any(v => sides.Find(2 * v) == sides.Find((2 * v) + 1)))
            return null;

        // The parts of a disconnected complex most likely all list the same class first.
        for (int v = 1; v < vertices; v++)
        {
            if (sides.Find(2 * v) != sides.Find(1))
            {
                sides.Join(2 * v, 0);
                sides.Join((2 * v) + 1, 1);
            }
        }
        return [.. Enumerable.Range(0, vertices).Select(v => sides.Find(2 * v) == sides.Find(0))];
    }

    private static int[] View(SparseMatrix checks, int[] rows)
    {
        HashSet<int> qubits = [];
        foreach (int row in rows)
        {
            foreach (int qubit in checks[row])
                qubits.Add(qubit);
        }
        int[] view = [.. qubits];
        Array.Sort(view);
        return view;
    }

    /// <summary>The class of these vertices, or null if they differ in their number of independent checks.</summary>
    private static RecoveredClass? Of(SparseMatrix checks, int[][] vertices, int[][] views)
    {
        var vertexOf = new int[checks.Columns];
        var squareOf = new byte[checks.Columns];
        var syndromes = new uint[checks.Columns];
        var span = new Combinations<UInt128>();
        int rank = 0;
        for (int v = 0; v < views.Length; v++)
        {
            for (int square = 0; square < views[v].Length; square++)
                (vertexOf[views[v][square]], squareOf[views[v][square]]) = (v, (byte)square);
            span.Truncate(0);
            foreach (int row in vertices[v])
            {
                UInt128 check = 0;
                foreach (int qubit in checks[row])
                    check |= UInt128.One << squareOf[qubit];
                if (span.Rank > Limits.LocalSyndromeBits || !span.Add(check, 0))
                    continue;
                foreach (int qubit in checks[row])
                    syndromes[qubit] |= 1u << (span.Rank - 1);
            }
            if (v > 0 && span.Rank != rank)
                return null;
            rank = span.Rank;
        }
        return new(views, vertexOf, syndromes, rank);
    }
}
