using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ActorDecoder.Decoding;

/// <summary>Looks for the cheapest solution of a region, and for the cheapest in other classes. One thread's own.</summary>
internal sealed class CycleSearch(CycleCosts cycles)
{
    /// <summary>How many ways into other classes a region lists.</summary>
    public const int Variants = 4;

    /// <summary>
    /// On a small dense code, the costs of solutions that are one cycle apart say nothing about each other. So where there are
    /// few cycles in all, the beam holds all pairs of a dozen, and goes on for some steps without gain.
    /// </summary>
    private const int FewCycles = 24, WidthForFew = 66, IdleStepsForFew = 2;

    // The cheapest flips that were offered, in order, and the keys of the solutions that they lead to.
    private readonly List<(int Cost, int Parent, int Cycle)> offers = [];
    private readonly List<ulong> keys = [];
    private readonly RegionSolution variant = new();
    private List<RegionSolution> beam = [], next = [];

    public RegionSolution Best { get; } = new();

    /// <summary>Finds <see cref="Best"/>, with a beam and then by single cycles.</summary>
    public void Run(ReadOnlySpan<RegionFault> pivots, ReadOnlySpan<RegionFault> dependents, int beamWidth, bool isWhole)
    {
        cycles.Reset(pivots, dependents, Best);
        if (isWhole && cycles.Count <= FewCycles)
            SearchBeam(WidthForFew, IdleStepsForFew);
        else if (beamWidth > 1)
            SearchBeam(beamWidth, idleSteps: 0);
        Descend(Best, keepsClass: false);
    }

    /// <summary>
    /// The cheapest few ways into other classes: a cycle each, with the cycles of no class that then gain. Each lasts until
    /// the next.
    /// </summary>
    public IEnumerable<RegionSolution> OtherClasses(int mostExtra)
    {
        ClearOffers();
        for (int cycle = -1, limit = mostExtra; (cycle = cycles.NextBelow(Best, cycle + 1, limit)) >= 0;)
        {
            if (cycles.Classes[cycle] != 0)
                limit = Math.Min(limit, Offer((Best.Changes[cycle], Parent: 0, cycle), key: (ulong)cycle, Variants));
        }
        foreach (var offer in offers)
        {
            cycles.Flip(Best, offer.Cycle, variant);
            Descend(variant, keepsClass: true);
            yield return variant;
        }
    }

    /// <summary>Keeps flipping the cycle that saves most.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Descend(RegionSolution solution, bool keepsClass)
    {
        while (true)
        {
            var (best, least) = (-1, 0);
            for (int cycle = -1; (cycle = cycles.NextBelow(solution, cycle + 1, least)) >= 0;)
            {
                if (!keepsClass || cycles.Classes[cycle] == 0)
                    (best, least) = (cycle, solution.Changes[cycle]);
            }
            if (best < 0)
                return;
            cycles.Flip(solution, best, solution);
        }
    }

    /// <summary>
    /// Looks for a cheaper solution that is several cycles away. Each step adds every cycle to each solution of the last, and
    /// keeps the cheapest few, for as long as the best of a step is better than those before.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SearchBeam(int width, int idleSteps)
    {
        while (beam.Count < width)
        {
            beam.Add(new());
            next.Add(new());
        }
        beam[0].CopyFrom(Best);
        for (int count = 1, least = int.MaxValue; ; (beam, next) = (next, beam))
        {
            ClearOffers();
            for (int parent = 0; parent < count; parent++)
                OfferFlips(parent, width);
            if (offers.Count == 0 || (offers[0].Cost >= least && idleSteps-- == 0))
                return;
            (count, least) = (offers.Count, Math.Min(least, offers[0].Cost));
            for (int i = 0; i < count; i++)
                cycles.Flip(beam[offers[i].Parent], offers[i].Cycle, next[i]);
            if (next[0].Cost < Best.Cost)
                Best.CopyFrom(next[0]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void OfferFlips(int parent, int width)
    {
        var solution = beam[parent];
        int limit = offers.Count < width ? CycleCosts.Unbounded : offers[^1].Cost;
        for (int cycle = -1; (cycle = cycles.NextBelow(solution, cycle + 1, limit - solution.Cost)) >= 0;)
        {
            int cost = solution.Cost + solution.Changes[cycle];
            if (!cycles.Has(solution, cycle))
                limit = Offer((cost, parent, cycle), solution.Key ^ ModelFacts.Key(cycle), width);
        }
    }

    private void ClearOffers()
    {
        offers.Clear();
        keys.Clear();
    }

    /// <returns>The cost that a further offer must stay below.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Offer((int Cost, int Parent, int Cycle) offer, ulong key, int width)
    {
        if (!CollectionsMarshal.AsSpan(keys).Contains(key))
        {
            if (offers.Count < width)
            {
                offers.Add(offer);
                keys.Add(key);
            }
            var sorted = CollectionsMarshal.AsSpan(offers);
            var itsKeys = CollectionsMarshal.AsSpan(keys);
            int place = sorted.Length - 1;
            for (; place > 0 && sorted[place - 1].Cost > offer.Cost; place--)
                (sorted[place], itsKeys[place]) = (sorted[place - 1], itsKeys[place - 1]);
            (sorted[place], itsKeys[place]) = (offer, key);
        }
        return offers.Count < width ? CycleCosts.Unbounded : offers[^1].Cost;
    }
}
