namespace ActorDecoder.Complex;

/// <summary>
/// Draws symmetric generating sets, and keeps a good pair: a decoder's failure rate can differ tenfold between draws.
/// The tests run from cheap to dear: short cycles in each Cayley graph, then λ, then the cycles that mix A and B.
/// A seed must give the same pair for ever, so no step here may change.
/// </summary>
internal static class GeneratorScreen
{
    public const int DefaultCandidates = 256;
    private const int LanczosSteps = 32;

    public static (int[] A, int[] B) Choose(FiniteGroup group, int degreeA, int degreeB, long seed, int candidates)
    {
        Limits.CheckComplex(group.Order, degreeA, degreeB);
        int[] involutions = [.. Enumerable.Range(1, group.Order - 1).Where(x => group.Inverse(x) == x)];
        var left = Finalists(group, involutions, degreeA, candidates, new SeededRandom((ulong)seed, 0));
        var right = Finalists(group, involutions, degreeB, candidates, new SeededRandom((ulong)seed, 1));
        var cycles = new MixedCycles(group, left[0]);
        return (from a in left from b in right select (A: a, B: b)).MinBy(pair => cycles.Count(pair.A, pair.B));
    }

    /// <summary>The pairs of walks of this length from one vertex that meet, none of which ever turns straight back.</summary>
    public static long MeetingWalks(FiniteGroup group, int[] generators, int length)
    {
        int[][] steps = [generators, [.. generators.Select(group.Inverse)]];
        List<(int End, int LastLabel)> walks = [(0, -1)];
        for (int step = 0; step < length; step++)
        {
            walks =
            [
                .. from walk in walks
                   from label in Enumerable.Range(0, generators.Length)
                   where label != walk.LastLabel
                   select (@group.Multiply(steps[step % 2][label], walk.End), label),
            ];
        }
        return walks.CountBy(walk => walk.End).Sum(end => (long)end.Value * (end.Value - 1) / 2);
    }

    // The √candidates connected sets with the fewest short cycles, and of those the half with the least λ, best first.
    private static int[][] Finalists(FiniteGroup group, int[] involutions, int degree, int candidates, SeededRandom random)
    {
        if (degree >= group.Order)
            throw new InputException($"{group} has too few elements for {degree} distinct generators; list them, with repeats");
        if (degree % 2 == 1 && involutions.Length == 0)
        {
            throw new InputException(
                $"{degree} symmetric generators need an element of order 2, and {group} has none; use an even degree");
        }

        List<int[]> drawn = [];
        for (int i = 0; i < candidates; i++)
        {
            if (Draw(group, involutions, degree, ref random) is { } set)
                drawn.Add(set);
        }
        int shortlist = (int)Math.Sqrt(candidates);
        int[][] finalists =
        [
            .. drawn.OrderBy(set => MeetingWalks(group, set, 2)).ThenBy(set => MeetingWalks(group, set, 3))
                .Select(set => (Set: set, Graph: new BipartiteGraph(group.LeftActions(set))))
                .Where(candidate => candidate.Graph.Components() == 1)
                .Take(shortlist)
                .Select(candidate => (candidate.Set, Lambda: Math.Round(Spectrum.Lambda([candidate.Graph], LanczosSteps), 6)))
                .OrderBy(candidate => candidate.Lambda)
                .Take((shortlist + 1) / 2)
                .Select(candidate => candidate.Set),
        ];
        return finalists.Length > 0 ? finalists
            : throw new InputException(
                $"found no {degree} symmetric generators that connect {group}; raise the degree or list them");
    }

    // Distinct elements other than the identity, each followed by its inverse. Null if the draw runs into a dead end.
    private static int[]? Draw(FiniteGroup group, int[] involutions, int degree, ref SeededRandom random)
    {
        List<int> set = [];
        for (int tries = 0; tries < 64 * degree && set.Count < degree; tries++)
        {
            int x = set.Count == degree - 1 ? involutions[random.Below(involutions.Length)] : 1 + random.Below(group.Order - 1);
            if (!set.Contains(x))
                set.AddRange(new[] { x, group.Inverse(x) }.Distinct());
        }
        return set.Count == degree ? [.. set] : null;
    }
}
