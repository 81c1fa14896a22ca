using System.Runtime.InteropServices;

namespace ActorDecoder.Decoding;

/// <summary>
/// The coordinator's side of one shot, which both forms share: it plans the legs, runs OSD, and keeps the best correction.
/// A shot that the first leg solves needs none of that, and everything here beyond the first leg is global.
/// An instance takes one shot after another.
/// </summary>
/// <param name="layout">The model.</param>
/// <param name="rules">How far to search.</param>
/// <param name="regions">Scratch, which the searches of one thread may share.</param>
/// <param name="osd">The same.</param>
internal sealed class ShotSearch(ModelLayout layout, SearchRules rules, RegionFinder regions, RegionOsd osd)
{
    /// <summary>Regions overlap, so all of them together may take this multiple of the restarts of a whole model.</summary>
    private const int Overlap = 2;

    private readonly BestCorrection best = new(layout);
    private readonly int[] syndromes = new int[layout.Vertices];
    private readonly short[] beliefs = new short[layout.Faults];
    private short[]? regionCosts;
    private FaultCosts priors = layout.Priors;
    private Progress progress;

    /// <summary>
    /// The legs of one shot of a job. The caller runs each before it asks for the next. After the last, the shot's
    /// correction, status, stage and rounds are in the job.
    /// </summary>
    public IEnumerable<Leg> Legs(DecodeJob job, int shot)
    {
        Load(job, shot);
        if (!best.IsSolution)
        {
            var first = NewLeg(layout.Whole, priors.Costs, LegDraw.Plain, SearchRules.FirstLeg);
            yield return first;
            progress.Rounds += first.Rounds;
            best.Flip(CollectionsMarshal.AsSpan(first.Candidate));

            // A large model's slow solution is trusted too, since nothing says where it was slow.
            bool isSmall = layout.Whole.Detectors <= 2 * RegionFinder.LeastDetectors;
            if (!first.IsSolved || (first.Rounds > rules.TrustedRounds && isSmall))
            {
                foreach (var leg in LegsAtHardSpots())
                    yield return leg;
            }
        }
        Store(job.Batches[0], shot);
    }

    private void Load(DecodeJob job, int shot)
    {
        priors = layout.Priors;
        progress = new Progress
        {
            UsesOsd = rules.MostOsdDetectors > 0,
            VertexRestartsLeft = (long)Overlap * rules.MostRestarts * layout.Vertices,
        };

        Array.Clear(syndromes);
        foreach (int detector in Bits.Support(job.Batches[0].Syndromes[shot]))
            AddEvent(detector);
        foreach (int fault in priors.Presumed)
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
        foreach (int fault in priors.Presumed)
            Bits.Flip(correction, fault);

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
        isDoubtful[0] |= best.IsSolution;
        for (int centre = 0; centre < isDoubtful.Length; centre++)
        {
            if (!isDoubtful[centre])
                continue;
            var (region, core) = SolvedRegionAround(centre);
            if (progress.HasNoSolution)
                yield break;
            foreach (int vertex in core)
                isDoubtful[vertex] = false;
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
            var (region, core) = regions.Around(centre, size, best.Residuals);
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
        short[] costs = CostsFor(region);
        int votes = 0;
        for (int number = 1; number <= rules.MostRestarts && votes < rules.Quorum; number++)
        {
            if (progress.Rounds >= rules.MostRounds || progress.VertexRestartsLeft <= 0)
                yield break;
            var leg = progress.UsesOsd
                ? NewLeg(region, costs, LegDraw.Fresh(number), SearchRules.LegBeforeOsd)
                : NewLeg(region, costs, LegDraw.Continuing(number), SearchRules.LegWithoutOsd);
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

    private Leg NewLeg(Region region, short[] costs, LegDraw draw, LegLength length) =>
        new(draw, length with { Most = Math.Min(length.Most, rules.MostRounds - progress.Rounds) })
        {
            Region = region,
            Syndromes = syndromes,
            Costs = costs,
            Beliefs = progress.UsesOsd ? beliefs : null,
        };

    private short[] CostsFor(Region region)
    {
        if (region.IsWhole)
            return priors.Costs;
        regionCosts ??= new short[layout.Faults];
        foreach (int vertex in region.Vertices)
        {
            var (first, count) = layout.HomeFaults(vertex);
            regionCosts.AsSpan(first, count).Fill(CostLanes.Frozen);
        }
        foreach (int fault in region.Faults)
            regionCosts[fault] = priors.Costs[fault];
        return regionCosts;
    }

    private bool IsSatisfied(Region region) => Array.TrueForAll(region.Vertices, vertex => best.Residuals[vertex] == 0);

    /// <returns>Null if the region has no solution.</returns>
    private Comparison? OfferOsd(Region region) =>
        osd.Solve(region, syndromes, beliefs, priors.Costs) is { } solution ? Offer(region, solution, DecodeStage.Osd) : null;

    private Comparison Offer(Region region, List<int> candidate, DecodeStage source)
    {
        var comparison = best.Offer(region, candidate, priors.Costs);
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
