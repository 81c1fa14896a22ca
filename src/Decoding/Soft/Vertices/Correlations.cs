using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ActorDecoder.Decoding;

/// <summary>
/// Brings back what the vertices lose by seeing only the parts of mixed faults. For a mixed fault m with the parts a and b,
/// the home of b tells the home of a what m adds to the odds of a:
/// <code>
/// added(m) = odds(m) · E(b) / (1 + odds(b without m) · E(b))
/// </code>
/// E(b) is the likelihood ratio that the viewers' opinions give b. An instance is one home's side of this, in one shot.
/// </summary>
internal sealed class Correlations
{
    /// <summary>Odds are summed as integers in this unit, so that the order of the notes changes nothing.</summary>
    private const float UnitsPerOdds = 1L << 42;

    private const int LeastCost = -8 * Costs.Bit, MostEvidence = 40 * Costs.Bit;

    /// <summary>A home tells no odds under the partner's own, and no cost again until it has moved this far.</summary>
    private const int LeastMove = 48;

    /// <summary>The cost of odds that are less than a unit.</summary>
    private const short Nothing = 43 * Costs.Bit;

    private readonly SoftLayout layout;
    private readonly FaultPairs pairs;
    private readonly int firstFault, firstPairing;
    private readonly Surroundings surroundings;

    // For each fault: its odds alone, the cost of E from which it speaks, and a measure of what it last said, or 0 if nothing.
    private readonly float[] ownOdds;
    private readonly CostRow[] thresholds, said;

    // For each pairing: the mixed fault's true cost, that cost in 16 bits, the cost from which it adds too little to tell, and
    // the costs that were last told and heard. A row may be read from any pairing on, so the lists are a row longer.
    private readonly int[] trueCosts;
    private readonly short[] mixedCosts, negligible, told, heard;

    // For each fault, the sum of the odds that were heard, in units.
    private readonly long[] sums;
    private bool hasOwnPriors = true, hasHeard = true, hasSpoken = true;

    public Correlations(SoftLayout layout, FaultPairs pairs, int vertex, Surroundings surroundings)
    {
        (this.layout, this.pairs, this.surroundings) = (layout, pairs, surroundings);
        (firstFault, int count) = layout.HomeFaults(vertex);
        firstPairing = pairs.Start(firstFault);
        int pairings = pairs.Start(firstFault + count) - firstPairing, rows = count / Costs.RowLength;
        (ownOdds, thresholds, said, sums) = (new float[count], new CostRow[rows], new CostRow[rows], new long[count]);
        short[] List() => new short[pairings + Costs.RowLength];
        (trueCosts, mixedCosts, negligible, told, heard) = (new int[pairings], List(), List(), List(), List());
        ForgetPriors();
    }

    public int MixedCostOf(int pairing) => trueCosts[pairing - firstPairing];

    /// <summary>Goes back to the model's priors.</summary>
    public void ForgetPriors()
    {
        if (!hasOwnPriors)
            return;
        hasOwnPriors = false;
        thresholds.AsSpan().Fill(Costs.Row(-2 * MostEvidence));
        for (int i = 0; i < trueCosts.Length; i++)
        {
            var pairing = pairs.All[firstPairing + i];
            ownOdds[pairing.Part - firstFault] = Costs.Odds(layout.Priors.CostOf(pairing.Part));
            SetMixedCost(i, layout.Priors.CostOfModelFault(pairing.Mixed), layout.Priors.CostOf(pairing.Partner));
        }
    }

    public void SetPrior(in Note note)
    {
        hasOwnPriors = true;
        if (note.Kind == NoteKind.MixedCost)
            SetMixedCost(note.A - firstPairing, note.B, partnerCost: note.C);
        else
            ownOdds[note.A - firstFault] = Costs.Odds(note.B);
    }

    public void StartFromRest()
    {
        if (hasSpoken)
        {
            said.AsSpan().Clear();
            told.AsSpan().Fill(Nothing);
        }
        if (hasHeard)
        {
            heard.AsSpan().Fill(Nothing);
            sums.AsSpan().Clear();
        }
        (hasSpoken, hasHeard) = (false, false);
    }

    /// <summary>Takes in a <see cref="NoteKind.Correlation"/>, and sets the cost of the fault that it is about.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Hear(int pairing, int addedCost, Span<short> costs)
    {
        hasHeard = true;
        int fault = pairs.All[pairing].Part - firstFault;
        ref short before = ref heard[pairing - firstPairing];
        long sum = sums[fault] += Units(addedCost) - Units(before);
        before = (short)addedCost;
        costs[fault] = Costs.AtVertex(Math.Max(LeastCost, Costs.OfOdds(ownOdds[fault] + (sum * (1 / UnitsPerOdds)))));
    }

    /// <summary>Speaks for each fault whose evidence has moved, or whose cost has while it is likely.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Tell(ReadOnlySpan<CostRow> beliefs, ReadOnlySpan<CostRow> bases, ReadOnlySpan<CostRow> costs)
    {
        for (int row = 0; row < said.Length; row++)
        {
            var evidence = Costs.Clamp(beliefs[row] - bases[row], MostEvidence);
            var excess = Vector256.Max(evidence - thresholds[row], Costs.Row(-20 * Costs.Bit));
            var costIfLikely = costs[row] & Vector256.LessThan(beliefs[row], Costs.Row(4 * Costs.Bit));
            var measure = (excess + costIfLikely - Costs.Row(40 * Costs.Bit)) & Vector256.LessThan(excess, CostRow.Zero);
            var moved = Vector256.GreaterThanOrEqual(Vector256.Abs(measure - said[row]), Costs.Row(LeastMove));
            said[row] = Vector256.ConditionalSelect(moved, measure, said[row]);
            foreach (int lane in Costs.Lanes(moved))
                Speak((row * Costs.RowLength) + lane, measure[lane] == 0 ? 0 : Costs.OddsOfBounded(evidence[lane]));
        }
    }

    /// <summary>The odds of a cost that can be told. These need no bounds, and so no branch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long Units(int cost) => float.ConvertToIntegerNative<long>(Costs.OddsOfBounded(cost) * UnitsPerOdds);

    private void SetMixedCost(int i, int cost, int partnerCost)
    {
        (trueCosts[i], mixedCosts[i]) = (cost, (short)Math.Min(cost, 2 * Nothing));
        negligible[i] = (short)Math.Min(partnerCost, Nothing);
        ref short threshold = ref thresholds.AsSpan().Cells()[pairs.All[firstPairing + i].Part - firstFault];
        threshold = (short)Math.Max(threshold, negligible[i] - mixedCosts[i]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Speak(int fault, float evidence)
    {
        hasSpoken = true;
        float own = ownOdds[fault];
        long sum = sums[fault];
        int CostOfShare(long others) => Costs.OfOdds(evidence / (1 + ((own + (others * (1 / UnitsPerOdds))) * evidence)));
        int usual = CostOfShare(sum), end = pairs.Start(firstFault + fault + 1) - firstPairing;
        for (int start = pairs.Start(firstFault + fault) - firstPairing; start < end; start += Costs.RowLength)
        {
            CostRow At(short[] list) => list.AsSpan(start, Costs.RowLength).Rows()[0];
            var isOwn = Vector256.LessThan(CostRow.Indices, Costs.Row(Math.Min(end - start, Costs.RowLength)));

            // Leaving m out matters only where it has an eighth of the denominator.
            var shares = Costs.Row(usual);
            foreach (int lane in Costs.Lanes(isOwn & Vector256.LessThan(At(heard), Costs.Row((3 * Costs.Bit) - usual))))
            {
                var isLane = Vector256.Equals(CostRow.Indices, Costs.Row(lane));
                shares = Vector256.ConditionalSelect(isLane, Costs.Row(CostOfShare(sum - Units(heard[start + lane]))), shares);
            }
            var exact = Vector256.Max(At(mixedCosts) + shares, Costs.Row(LeastCost));
            var carried = surroundings.Hardware.IsNarrow ? surroundings.Hardware.CarryCosts(exact) : exact;
            var costs = Vector256.ConditionalSelect(Vector256.LessThan(exact, At(negligible)), carried, Costs.Row(Nothing));
            var moved = isOwn & Vector256.GreaterThanOrEqual(Vector256.Abs(costs - At(told)), Costs.Row(LeastMove));
            Vector256.ConditionalSelect(moved, costs, At(told)).CopyTo(told, start);
            foreach (int lane in Costs.Lanes(moved))
            {
                ref readonly var pairing = ref pairs.All[firstPairing + start + lane];
                surroundings.SendCorrelation(pairing.PartnerHome, pairing.Opposite, told[start + lane]);
            }
        }
    }
}
