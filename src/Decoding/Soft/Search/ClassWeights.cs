namespace ActorDecoder.Decoding;

/// <summary>
/// Compares the best correction's logical class with a rival's, by summing the probabilities of each one's cheap solutions. It
/// first collects the <see cref="Exchanges"/> that are cheap on either side, and then sums over the same ones on both. So what
/// the two have in common drops out.
/// </summary>
/// <param name="best">The best correction.</param>
/// <param name="exchanges">Finds the small exchanges.</param>
/// <param name="equivalences">The larger ones, which the search has met.</param>
internal sealed class ClassWeights(Correction best, Exchanges exchanges, Dictionary<ulong, int[]> equivalences)
{
    /// <summary>
    /// Solutions count up to the first extra cost. The sum goes on from those below the second, and the collecting from those
    /// below the third.
    /// </summary>
    private const int MostCounted = 12 * Costs.Bit, MostToSumFrom = 8 * Costs.Bit, MostToCollectFrom = 5 * Costs.Bit;

    /// <summary>To collect at a solution takes about as long as to sum at so many.</summary>
    private const int StepsPerCollection = 8;

    // All sets of faults go by their Pieces.KeyOf.
    private readonly Dictionary<ulong, int[]> collected = [];
    private readonly HashSet<ulong> seen = [];
    private readonly PriorityQueue<(int[] Parent, int[] Exchange, ulong Key), (long Extra, int Number)> waiting = new();

    /// <summary>The rival with the extra cost of its whole class in place of its own.</summary>
    /// <param name="rival">The rival.</param>
    /// <param name="steps">From how many solutions of each class the sum goes on.</param>
    public Rival Weigh(Rival rival, int steps)
    {
        collected.Clear();
        long extra = best.CostChange(rival.Faults);
        Sum(steps / StepsPerCollection, MostToCollectFrom, collectsAt: rival.Faults);
        best.Flip(rival.Faults);
        Sum(steps / StepsPerCollection, MostToCollectFrom, collectsAt: rival.Faults);
        double ofRival = Sum(steps, MostToSumFrom, collectsAt: null);
        best.Flip(rival.Faults);
        double ofBest = Sum(steps, MostToSumFrom, collectsAt: null);
        return rival with { Extra = extra - Costs.Log2(ofRival) + Costs.Log2(ofBest) };
    }

    /// <summary>Goes through the solutions that exchanges lead to, the cheapest first, and sums their odds.</summary>
    private double Sum(int steps, int mostToGoOnFrom, int[]? collectsAt)
    {
        seen.Clear();
        seen.Add(0);
        waiting.Clear();
        waiting.Enqueue(([], [], 0), default);
        double odds = 1;
        for (int step = 0; step < steps && waiting.TryDequeue(out var next, out var rank); step++)
        {
            int[] flipped = Pieces.Sum(next.Parent, next.Exchange);
            best.Flip(flipped);
            if (collectsAt is not null)
                Collect([.. collectsAt.Union(flipped).Order()], MostCounted - rank.Extra);
            foreach (var (key, exchange) in collected)
            {
                long extra = rank.Extra + best.CostChange(exchange);
                if (extra >= MostCounted || !seen.Add(next.Key ^ key))
                    continue;
                odds += Costs.Odds(int.CreateSaturating(extra));
                if (extra < mostToGoOnFrom)
                    waiting.Enqueue((flipped, exchange, next.Key ^ key), (extra, seen.Count));
            }
            best.Flip(flipped);
        }
        return odds;
    }

    private void Collect(int[] faults, long mostChange)
    {
        foreach (int[] exchange in exchanges.At(faults).Concat(equivalences.Values.Where(each => Pieces.Overlap(each, faults))))
        {
            if (best.CostChange(exchange) < mostChange)
                collected.TryAdd(Pieces.KeyOf(exchange), exchange);
        }
    }
}
