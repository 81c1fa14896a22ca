namespace ActorDecoder.Complex;

/// <summary>One class of vertices, whose views part the qubits.</summary>
/// <param name="Views">Each vertex's qubits, ascending.</param>
/// <param name="VertexOf">Each qubit's vertex.</param>
/// <param name="Syndromes">Each qubit's syndrome under the independent checks of its vertex.</param>
/// <param name="Rank">The number of independent checks at a vertex.</param>
internal sealed record RecoveredClass(int[][] Views, int[] VertexOf, uint[] Syndromes, int Rank)
{
    /// <summary>Parts the vertices of one matrix into its two classes, the one with the first row first, or tells why not.</summary>
    public static (RecoveredClass[]? Classes, Obstacle Obstacle) Split(SparseMatrix checks, List<int[]> vertices)
    {
        int[][] views = [.. vertices.Select(rows => View(checks, rows))];
        var verticesOfQubit = SparseMatrix.FromRows(checks.Columns, views).Transpose();
        if (Enumerable.Range(0, checks.Columns).Any(qubit => verticesOfQubit[qubit].Length != 2))
            return (null, Obstacle.NoVertices);

        // Item 2v + s says that vertex v is on side s.
        var sides = new DisjointSets(2 * views.Length);
        for (int qubit = 0; qubit < checks.Columns; qubit++)
        {
            var (one, other) = (2 * verticesOfQubit[qubit][0], 2 * verticesOfQubit[qubit][1]);
            sides.Join(one, other + 1);
            sides.Join(one + 1, other);
        }
        if (Enumerable.Range(0, views.Length).Any(v => sides.Find(2 * v) == sides.Find((2 * v) + 1)))
            return (null, Obstacle.TwoClasses);
        // The parts of a disconnected complex most likely all list the same class first.
        for (int v = 1; v < views.Length; v++)
        {
            if (sides.Find(2 * v) != sides.Find(1))
            {
                sides.Join(2 * v, 0);
                sides.Join((2 * v) + 1, 1);
            }
        }
        RecoveredClass? Side(bool withFirstRow)
        {
            int[] own = [.. Enumerable.Range(0, views.Length).Where(v => (sides.Find(2 * v) == sides.Find(0)) == withFirstRow)];
            return Of(checks, [.. own.Select(v => vertices[v])], [.. own.Select(v => views[v])]);
        }
        return Side(true) is not { } first || Side(false) is not { } second ? (null, Obstacle.UnequalRanks)
            : Math.Max(first.Rank, second.Rank) > Limits.LocalSyndromeBits ? (null, Obstacle.LargeSyndromes)
            : ([first, second], Obstacle.NoGrid);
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

    private static RecoveredClass? Of(SparseMatrix checks, int[][] vertices, int[][] views)
    {
        var (vertexOf, squareOf, syndromes) = (new int[checks.Columns], new byte[checks.Columns], new uint[checks.Columns]);
        var span = new Combinations<UInt128>();
        int rank = 0;
        for (int v = 0; v < views.Length; v++)
        {
            for (int square = 0; square < views[v].Length; square++)
                (vertexOf[views[v][square]], squareOf[views[v][square]]) = (v, (byte)square);
            span.Truncate(0);
            foreach (int row in vertices[v])
            {
                UInt128 word = 0;
                foreach (int qubit in checks[row])
                    word |= UInt128.One << squareOf[qubit];
                if (span.Rank > Limits.LocalSyndromeBits || !span.Add(word, 0))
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
