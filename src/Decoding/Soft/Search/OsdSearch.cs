using System.Runtime.InteropServices;

namespace ActorDecoder.Decoding;

/// <summary>
/// The search for a shot that is stuck or in doubt, where the coordinator may do more than keep time. After each leg the homes
/// report their beliefs, <see cref="RegionOsd"/> makes a solution of them, and <see cref="Candidates"/> keeps the best. A further
/// attempt gets only the events that the best correction explains near the vertices in doubt, and the rest keeps its answer.
/// All of this is global, and is counted so.
/// </summary>
internal sealed partial class OsdSearch
{
    private const int BitsPerBelief = 16, BitsPerFault = 32;

    /// <summary>
    /// Elimination on so many rows takes about as long as a leg on their vertices, and grows with their square.
    /// </summary>
    private const int RowsForOneLeg = 1024;

    /// <summary>Wide beams and large regions pay only on hard shots, so they grow with the rounds.</summary>
    private const int FirstBeam = 6, WidestBeam = 48, FirstCyclesPerFault = 10, MostCyclesPerFault = 40;

    /// <summary>A push helps to explore a few faults, but ruins a solution of more than these.</summary>
    private const int MostPushed = 12, MostPushedIfLockable = 32;

    /// <summary>The further legs of an attempt, while they bring news. Fresh attempts find more than long ones.</summary>
    private const int LegsOfAttempt = 2;

    /// <summary>On a dense code with both types of error, the vertices find far more than OSD in the same time.</summary>
    private const int LegsWithoutOsd = 4;

    /// <summary>Until there is a solution, an attempt goes on for so many legs without progress.</summary>
    private const int IdleLegs = 4;

    /// <summary>A rival that costs this much more is not expected to make up for it by its equivalents.</summary>
    private const int MostDegeneracy = 10 * Costs.Bit, MostDegeneracyIfLockable = 6 * Costs.Bit;

    /// <summary>A solution of the vertices has all the votes that it needs if no rival is within this.</summary>
    private const int LoneRival = 30 * Costs.Bit;

    /// <summary>Where two bases can lock in, OSD misses rivals. A solution that costs less than this has few.</summary>
    private const int CheapSolution = 88 * Costs.Bit;

    /// <summary>After so many rounds, a solution that costs this much more says nothing against the best.</summary>
    private const int WaryRounds = 200, Hopeless = 72 * Costs.Bit;

    private readonly SoftLayout layout;
    private readonly SearchRules rules;
    private readonly SearchTools tools;
    private readonly Clock clock;
    private readonly List<(int Vertex, Note Note)> input;

    // The best correction, the part of it that this attempt leaves alone, and that part with the latest decisions.
    private readonly Correction best, kept, candidate;
    private readonly Candidates candidates;
    private readonly Doubts doubts;
    private readonly Exchanges exchanges;
    private readonly ClassWeights classWeights;
    private readonly FewFaults fewFaults;
    private readonly ChanceSolutions chance;
    private readonly ulong[] near;
    private readonly List<int> doubtful = [];
    private readonly List<int[]> variants = [];

    // Whether the best correction has changed since OSD last listed its rivals.
    private bool needsVariants;

    public OsdSearch(
        SoftLayout layout, SearchRules rules, SearchTools tools, Clock clock, Correction best, List<(int, Note)> input)
    {
        (this.layout, this.rules, this.tools, this.clock, this.best, this.input) = (layout, rules, tools, clock, best, input);
        (kept, candidate, doubts) = (new(layout), new(layout), new(layout, rules));
        candidates = new(best, tools.Pieces) { OnChange = Change, OnDissent = Dissent };
        (exchanges, fewFaults) = (new(layout, best, tools.Pieces), new(layout, best));
        (chance, classWeights) = (new(layout, rules, clock, best), new(best, exchanges, candidates.Equivalences));
        near = new ulong[Bits.WordsFor(layout.Vertices)];
        Reset();
    }

    public long GlobalBits { get; private set; }

    /// <summary>The latest stage that gave a part of the correction.</summary>
    public DecodeStage Stage => candidates.Stage;

    /// <summary>Whether OSD has proved that no set of faults has the events.</summary>
    public bool HasNoSolution { get; private set; }

    public void Reset()
    {
        (GlobalBits, HasNoSolution, needsVariants) = (0, false, false);
        chance.Reset();
        candidates.Reset();
        doubts.Clear();
    }

    public void Hear(int vertex, in HomeReport report)
    {
        GlobalBits += (BitsPerBelief * (report.Beliefs.Length + report.Costs.Length)) + (BitsPerFault * report.Faults.Length);
        candidate.Flip(report.Faults);
        tools.Beliefs.Add(vertex, report);
        if (report.IsInDoubt)
            doubtful.Add(vertex);
    }

    /// <summary>Takes back an answer that the vertices gave without doubt, and puts its homes in doubt.</summary>
    public void Distrust()
    {
        int[] faults = Bits.SupportArray(best.Faults);
        GlobalBits += BitsPerFault * faults.Length;
        doubtful.AddRange(faults.Select(layout.HomeOf).Distinct());
        best.Flip(faults);
    }

    /// <summary>Goes on from a shot's first leg, while the best correction is still empty.</summary>
    public IEnumerable<Order> Search(Action<LegSummary>? onLegEnd)
    {
        kept.CopyFrom(best);
        for (bool isSuspect = false; ;)
        {
            yield return AskForBeliefs();
            bool isLastChance = !clock.HasRoundsLeft && (!best.IsSolution || clock.Stage == DecodeStage.Local);
            int rows = isLastChance ? rules.MostOsdRows : (int)(RowsForOneLeg * Math.Sqrt(clock.Leg + 1));
            int beamWidth = Math.Min(WidestBeam, FirstBeam + (clock.Rounds / 2));
            int cyclesPerFault = Math.Min(MostCyclesPerFault, FirstCyclesPerFault + (clock.Rounds / 4));
            WeighLeg(new(Math.Min(rows, rules.MostOsdRows), beamWidth, cyclesPerFault, NeedsRival: false));
            var open = doubts.Open(best, candidates.Rivals);
            isSuspect = chance.IsSuspect;
            if ((open.Count == 0 && !isSuspect) || HasNoSolution || !clock.HasRoundsLeft)
                break;
            bool gains = best.IsSolution ? clock.Leg < LegsOfAttempt && doubts.HadNews : clock.LegsWithoutProgress < IdleLegs;
            var orders = !clock.IsSolved && gains ? clock.NextLeg()
                : isSuspect ? Refocus(doubts.Ever, pushes: false)
                : Refocus(open, pushes: true);
            foreach (var order in orders)
                yield return order;
            bool skipsOsd = isSuspect && layout is { Pairs: not null, HasDenseViews: true };
            while (skipsOsd && !clock.IsSolved && clock.HasRoundsLeft && clock.Leg < LegsWithoutOsd)
            {
                onLegEnd?.Invoke(new(IsSolved: false, RunsOsd: false));
                foreach (var order in clock.NextLeg())
                    yield return order;
            }
            onLegEnd?.Invoke(new(clock.IsSolved, RunsOsd: true));
        }
        ChooseClass();
    }

    private void Change(int[] faults)
    {
        doubts.Change(faults);
        (chance.Confirmations, needsVariants) = (0, true);
    }

    private void Dissent(int[] faults)
    {
        if (clock.Rounds < WaryRounds || best.EventChange(faults) != 0 || best.CostChange(faults) < Hopeless)
            doubts.Dissent(faults);
        chance.Meet(tools.Pieces.ClassOf(faults));
    }

    private Order AskForBeliefs()
    {
        candidate.CopyFrom(kept);
        return clock.Order(Duty.ReportBeliefs);
    }

    /// <summary>Offers the decisions that were just reported, and what OSD makes of them.</summary>
    private void WeighLeg(OsdLimits limits)
    {
        if (clock.Stage == DecodeStage.Local)
        {
            doubtful.ForEach(doubts.Add);
            best.CopyFrom(candidate);
        }
        else if (clock.IsSolved)
        {
            candidates.Offer(candidate, DecodeStage.Restart);
            chance.Confirmations += tools.Pieces.ClassOf(candidate.DifferenceTo(best)) == 0 ? 1 : 0;
        }

        // Regions grow from the events that are left, and then from the explained ones at the vertices in doubt.
        List<int> seeds = [.. Bits.SupportArray(candidate.Events)];
        foreach (int vertex in doubtful)
            seeds.AddRange(layout.DetectorsOfVertex[vertex].Where(detector => Bits.Get(kept.Events, detector)));
        Improve(seeds, limits);
        doubtful.Clear();
        bool isUnrivalled = (tools.Osd.WasThorough || layout.HasDenseViews) && (!layout.CanLockIn || best.Cost() < CheapSolution)
            && !candidates.Rivals.Exists(rival => rival.Extra < LoneRival);
        doubts.Vote(!clock.IsSolved ? 1 : isUnrivalled ? SearchRules.FullVotes : SearchRules.FullVotes / 2);
    }

    private void Improve(List<int> seeds, OsdLimits limits)
    {
        variants.Clear();
        needsVariants |= limits.NeedsRival || clock.Attempt == 0;
        HasNoSolution |= !tools.Osd.Improve(candidate, seeds, limits, needsVariants ? variants : null);
        needsVariants = false;
        tools.Beliefs.Clear();
        candidates.Offer(candidate, DecodeStage.Osd);
        candidates.OfferVariants(variants);
        candidates.Review(most: 32 + doubts.Count);
    }

    /// <summary>The best correction's faults at some vertices and their neighbours, ascending.</summary>
    private List<int> FaultsNear(IEnumerable<int> vertices)
    {
        foreach (int vertex in vertices)
        {
            near[vertex >> 6] |= 1UL << vertex;
            foreach (int neighbour in layout.Neighbours[vertex])
                near[neighbour >> 6] |= 1UL << neighbour;
            foreach (int partner in layout.Pairs is { } pairs ? pairs.PartnerHomes[vertex] : [])
                near[partner >> 6] |= 1UL << partner;
        }
        List<int> faults = [];
        foreach (int home in Bits.Support(near))
            best.ListAt(home, faults);
        Array.Clear(near);
        return faults;
    }

    /// <summary>Opens an attempt on what the best correction explains at some vertices and their neighbours.</summary>
    private IEnumerable<Order> Refocus(IEnumerable<int> open, bool pushes)
    {
        var released = FaultsNear(open);
        kept.CopyFrom(best);
        kept.Flip(CollectionsMarshal.AsSpan(released));
        bool isMany = !layout.HasDenseViews && released.Count > (layout.CanLockIn ? MostPushedIfLockable : MostPushed);
        var kind = !pushes ? AttemptKind.Wide
            : isMany ? AttemptKind.Narrow
            : clock.Attempt % 2 == 0 ? AttemptKind.Pushed
            : AttemptKind.Wide;
        if (pushes && !isMany)
            input.AddRange(released.Select(fault => (layout.HomeOf(fault), new Note(NoteKind.Best, fault))));
        foreach (int detector in Bits.Support(kept.Events))
            input.Add((layout.VertexOfDetector[detector], new(NoteKind.Events, layout.BitOfDetector[detector])));
        GlobalBits += (long)BitsPerFault * input.Count;
        return clock.NextAttempt(Duty.Refocus, kind);
    }

    /// <summary>The longer the search was, the longer the weighing may be. A step takes far longer with mixed faults.</summary>
    private Rival Weigh(Rival rival) =>
        classWeights.Weigh(rival, steps: Math.Clamp(clock.Rounds * clock.Rounds / (layout.Pairs is null ? 16 : 96), 8, 256));

    /// <summary>
    /// The cheapest solution need not be in the likeliest class, so close rivals are weighed with their equivalents.
    /// </summary>
    private void ChooseClass()
    {
        var faults = FaultsNear(doubts.Ever);
        foreach (int[] exchange in exchanges.Mergers(faults).Concat(fewFaults.Replacements([.. faults])))
            candidates.Try(exchange);
        candidates.Review(most: 32 + doubts.Count);
        int mostExtra = layout.CanLockIn ? MostDegeneracyIfLockable : MostDegeneracy;
        var close = candidates.Rivals.Where(rival => rival.Extra < mostExtra).Select(Weigh);
        List<int[]> taken = [];
        foreach (var rival in close.Where(rival => rival.Extra < 0).OrderBy(rival => rival.Extra).ToList())
        {
            if (taken.Exists(faults => Pieces.Overlap(faults, rival.Faults)))
                continue;
            taken.Add(rival.Faults);
            candidates.Prefer(rival.Faults);
        }
    }
}
