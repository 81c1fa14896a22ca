namespace ActorDecoder.Simulation;

/// <summary>Elimination on the stabilizers around a residual, for sums of them that no single vertex can lighten.</summary>
internal static class SmallSystem
{
    // The work grows with the cube of this.
    private const int MostVertices = 256;

    /// <summary>
    /// Whether what the stripper has left is a sum of nearby stabilizers. It takes in those vertices first that share the
    /// most squares.
    /// </summary>
    public static bool Spans(CodeLayout code, ErrorType errors, VertexStripper stripper)
    {
        var left = stripper.Left.ToList();
        int squares = code.Local.Squares, weight = left.Sum(each => Word.Weight(each.View)) / 2;
        if (weight > MostVertices * squares / 2)
            return false;

        int width = weight + (MostVertices * squares);
        Dictionary<int, int> columns = [], shared = [];
        int Column(int qubit) => columns.TryAdd(qubit, columns.Count) ? columns.Count - 1 : columns[qubit];
        ulong[] Vector(int vertex, UInt128 view) =>
            Bits.Of(width, Enumerable.Range(0, squares).Where(square => Word.Has(view, square))
                .Select(square => Column(stripper.Qubit(vertex, square))));

        var residual = new ulong[Bits.WordsFor(width)];
        PriorityQueue<int, (int Unshared, int Vertex)> candidates = new();
        void Share(int vertex, int count) =>
            candidates.Enqueue(vertex, (-(shared[vertex] = shared.GetValueOrDefault(vertex) + count), vertex));
        foreach (var (vertex, view) in left)
        {
            if ((vertex & 1) == 0)
                Bits.Add(residual, Vector(vertex, view));
            Share(vertex, 2 * Word.Weight(view));
        }

        var span = new RowSpace(width);
        for (HashSet<int> taken = []; taken.Count < MostVertices && candidates.TryDequeue(out int vertex, out _);)
        {
            if (!taken.Add(vertex))
                continue;
            foreach (var stabilizer in code.Local.View(errors.Other(), stripper.Class(vertex)).Checks)
                span.Add(Vector(vertex, stabilizer));
            if (span.Contains(residual))
                return true;
            for (int square = 0; square < squares; square++)
                Share(stripper.Opposite(vertex, square), 1);
        }
        return false;
    }
}
