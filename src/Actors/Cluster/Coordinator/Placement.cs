namespace ActorDecoder.Actors;

/// <summary>
/// Deals the vertices out to the workers. An expander has no small cuts, so ranges are as good as any other shares.
/// </summary>
internal static class Placement
{
    /// <summary>
    /// The pieces, in the order of their vertices. After a loss the survivors keep theirs and share out the rest, since starting
    /// actors is what takes time. With a new worker, all is dealt anew.
    /// </summary>
    public static Piece[] Next(Piece[] before, int[] nodes, int vertices)
    {
        bool anew = nodes.Any(node => before.All(piece => piece.Node != node));
        List<Piece> pieces = anew ? [] : [.. before.Where(piece => nodes.Contains(piece.Node))];
        Piece[] orphans = anew ? [new(0, vertices, 0)] : [.. before.Except(pieces)];

        long total = orphans.Sum(orphan => orphan.End - orphan.First), dealt = 0;
        int taker = 0;
        foreach (var orphan in orphans)
        {
            for (int first = orphan.First; first < orphan.End;)
            {
                int count = (int)Math.Min(orphan.End - first, (total * (taker + 1) / nodes.Length) - dealt);
                if (count == 0)
                {
                    taker++;
                    continue;
                }
                pieces.Add(new(first, first + count, nodes[taker]));
                (first, dealt) = (first + count, dealt + count);
            }
        }
        return [.. pieces.OrderBy(piece => piece.First)];
    }

    /// <summary>The place in the list of the piece that holds a vertex.</summary>
    public static int Holding(this Piece[] pieces, int vertex)
    {
        int low = 0;
        for (int high = pieces.Length - 1; low < high;)
        {
            int middle = (low + high) / 2;
            (low, high) = vertex < pieces[middle].End ? (low, middle) : (middle + 1, high);
        }
        return low;
    }

    public static int Vertices(this Piece[] pieces, int node) =>
        pieces.Where(piece => piece.Node == node).Sum(piece => piece.End - piece.First);
}
