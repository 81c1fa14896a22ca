using System.Runtime.InteropServices;

namespace ActorDecoder.Decoding;

/// <summary>
/// The coordinator's side of one shot, which both forms share: it plans the legs, runs OSD, and keeps the best correction.
/// A shot that the first leg solves quickly needs none of that, and everything here beyond the first leg is global.
/// An instance takes one shot after another.
/// </summary>
/// <param name="layout">The model.</param>
/// <param name="rules">How far to search.</param>
/// <param name="tools">Scratch memory.</param>
internal sealed class ShotSearch(ModelLayout layout, SearchRules rules, SearchTools tools)
{
    /// <summary>Regions overlap, so all of them together may take this multiple of the restarts of a whole model.</summary>
    private const int Overlap = 2;

    private readonly BestCorrection best = new(layout);
    private readonly int[] syndromes = new int[layout.Vertices];
    private readonly short[] beliefs = new short[layout.Faults];
    private short[]? regionCosts, conditionedCosts;

    // What the search goes by: the priors' costs, or those given the other side.
    private short[] costs = layout.Priors.Costs;
    private FaultCosts? shotPriors;
    private FaultCosts priors = layout.Priors;
    private Progress progress;

    private bool CanRestart => progress.Rounds < rules.MostRounds && progress.VertexRestartsLeft > 0;

    /// <summary>
    /// The legs of one shot of a job. The caller runs each before it asks for the next. After the last, the shot's
    /// correction, status, stage and rounds are in the job.
    /// </summary>
    public IEnumerable<Leg> Legs(DecodeJob job, int shot)
    {
        Load(job, shot);
        if (!best.IsSolution)
        {
            var first = NewLeg(layout.Whole, costs, LegDraw.Plain, SearchRules.FirstLeg, rules.TrustedRounds);
            yield return first;
            progress.Rounds += first.Rounds;
            best.Flip(CollectionsMarshal.AsSpan(first.Candidate));

            if (!first.IsTrusted)
            {
                if (first.WantsBeliefs && tools.Correlations is { } correlations)
                {
                    costs = conditionedCosts ??= new short[layout.Faults];
                    correlations.Condition(priors, beliefs, costs);
                }
                foreach (var leg in LegsAtHardSpots())
                    yield return leg;
            }
        }
        Store(job.Batches[0], shot);
    }

    private void Load(DecodeJob job, int shot)
    {
        priors = layout.Priors;
        if (job.ShotPriors is { } own && !own[shot].IsEmpty)
        {
            priors = shotPriors ??= new FaultCosts(layout);
            priors.SetForShot(own[shot]);
        }
        costs = priors.Costs;
        progress = new Progress
        {
            UsesOsd = rules.MostOsdDetectors > 0,
            VertexRestartsLeft = (long)Overlap * rules.MostRestarts * layout.Vertices,
        };

        Array.Clear(syndromes);
        foreach (int detector in Bits.Support(job.Batches[0].Syndromes[shot]))
            AddEvent(detector);
        foreach (int fault in Bits.Support(priors.Presumed))
        {
            foreach (int detector in layout.Model.DetectorsOfFault[fault])
                AddEvent(detector);
        }
        best.Reset(syndromes);
    }

    private void AddEvent(int detector)
    {
        int vertex = layout.VertexOfDetector[detector];
        if (vertex < 0)
            progress.HasStrayEvent = true;
        else
            syndromes[vertex] ^= layout.BitOfDetector[detector];
    }

    private void Store(ShotBatch batch, int shot)
    {
        var correction = batch.Corrections[shot];
        foreach (int fault in Bits.Support(best.Faults))
            Bits.Flip(correction, layout.ModelFault[fault]);
        tools.Correlations?.Join(correction, priors.Chances);
        Bits.Add(correction, priors.Presumed);

        ref var outcome = ref batch.Outcomes[shot];
        outcome.Rounds = progress.Rounds;
        outcome.Stage = progress.Stage;
        if (progress.HasStrayEvent || progress.HasNoSolution)
            outcome.Status = DecodeStatus.Inconsistent;
        else if (!best.IsSolution)
            outcome.Status = progress.Rounds >= rules.MostRounds ? DecodeStatus.RoundLimit : DecodeStatus.Stalled;
    }

    /// <summary>
    /// Searches around each vertex that the first leg left unsatisfied, unless it lay in the core of an earlier region.
    /// </summary>
    private IEnumerable<Leg> LegsAtHardSpots()
    {
        bool[] isDoubtful = Array.ConvertAll(best.Residuals, residual => residual != 0);

        // Nothing says where a slow solution was slow, so it is checked only in components that are searched whole.
        if (best.IsSolution)
            isDoubtful = Array.ConvertAll(layout.ComponentOf, RegionFinder.IsSearchedWhole);
        for (int centre = 0; centre < isDoubtful.Length; centre++)
        {
            bool canImprove = CanRestart || (progress.UsesOsd && best.Residuals[centre] != 0);
            if (!isDoubtful[centre] || !canImprove)
                continue;
            var (region, core) = SolvedRegionAround(centre);
            if (progress.HasNoSolution)
                yield break;
            foreach (int vertex in core)
                isDoubtful[vertex] = false;

            // Any solution will do where no choice changes the prediction.
            if (IsSatisfied(region) && !layout.ComponentOf[centre].FlipsObservables)
                continue;
            foreach (var leg in Restarts(region))
                yield return leg;
        }
    }

    /// <summary>
    /// Finds a region and sets its syndromes. Where OSD is in use, it gives the region a first solution, and the region
    /// grows until there is one. If that would pass the size for OSD, the rest of the shot does without.
    /// </summary>
    private (Region Region, int[] Core) SolvedRegionAround(int centre)
    {
        for (int size = RegionFinder.LeastDetectors; ; size *= 2)
        {
            var (region, core) = tools.Regions.Around(centre, size, best.Residuals);
            foreach (int vertex in region.Vertices)
                syndromes[vertex] = best.Residuals[vertex];
            foreach (int fault in best.Within(region))
                layout.AddColumns(fault, syndromes);

            progress.UsesOsd &= region.Detectors <= rules.MostOsdDetectors;
            if (!progress.UsesOsd || IsSatisfied(region) || OfferOsd(region) is not null)
                return (region, core);
            if (core.Length == region.Vertices.Length)
            {
                // No fault leads out of the region, so a larger one would not help.
                progress.HasNoSolution = true;
                return (region, core);
            }
        }
    }

    /// <summary>Runs legs on a region until enough of their candidates agree with the best correction.</summary>
    private IEnumerable<Leg> Restarts(Region region)
    {
        short[] legCosts = CostsFor(region);
        int votes = 0;
        for (int number = 1; number <= rules.MostRestarts && votes < rules.Quorum && CanRestart; number++)
        {
            var leg = progress.UsesOsd
                ? NewLeg(region, legCosts, LegDraw.Fresh(number), SearchRules.LegBeforeOsd)
                : NewLeg(region, legCosts, LegDraw.Continuing(number), SearchRules.LegWithoutOsd);
            yield return leg;
            progress.Rounds += leg.Rounds;
            progress.VertexRestartsLeft -= region.Vertices.Length;

            var comparison = (leg.WantsBeliefs ? OfferOsd(region) : null) ?? Offer(region, leg.Candidate, DecodeStage.Restart);
            if (comparison.LargestTaken > SearchRules.LargestAgreeingDifference)
                votes = 0;
            else if (comparison.LargestDifference <= SearchRules.LargestAgreeingDifference && IsSatisfied(region))
                votes++;
        }
    }

    private Leg NewLeg(Region region, short[] legCosts, LegDraw draw, LegLength length, int trustedRounds = int.MaxValue) =>
        new(draw, length with { Most = Math.Min(length.Most, rules.MostRounds - progress.Rounds) })
        {
            Region = region,
            Syndromes = syndromes,
            Costs = legCosts,
            TrustedRounds = trustedRounds,
            Beliefs = progress.UsesOsd ? beliefs : null,
        };

    private short[] CostsFor(Region region)
    {
        if (region.IsWhole)
            return costs;
        regionCosts ??= new short[layout.Faults];
        foreach (int vertex in region.Vertices)
        {
            var (first, count) = layout.HomeFaults(vertex);
            regionCosts.AsSpan(first, count).Fill(CostLanes.Frozen);
        }
        foreach (int fault in region.Faults)
            regionCosts[fault] = costs[fault];
        return regionCosts;
    }

    private bool IsSatisfied(Region region) => Array.TrueForAll(region.Vertices, vertex => best.Residuals[vertex] == 0);

    /// <returns>Null if the region has no solution.</returns>
    private Comparison? OfferOsd(Region region) =>
        tools.Osd.Solve(region, syndromes, beliefs, costs) is { } solution ? Offer(region, solution, DecodeStage.Osd) : null;

    private Comparison Offer(Region region, List<int> candidate, DecodeStage source)
    {
        var comparison = best.Offer(region, candidate, costs);
        if (comparison.LargestTaken > 0 && source > progress.Stage)
            progress.Stage = source;
        return comparison;
    }

    private struct Progress
    {
        public int Rounds;

        /// <summary>The restarts that are left, each counted once for every vertex of its region.</summary>
        public long VertexRestartsLeft;

        /// <summary>The latest stage that gave a part of the correction.</summary>
        public DecodeStage Stage;

        public bool UsesOsd;

        /// <summary>Whether a detector fired that no fault flips. The others are decoded all the same.</summary>
        public bool HasStrayEvent;

        /// <summary>Whether OSD proved that no set of faults has the syndrome.</summary>
        public bool HasNoSolution;
    }
}
