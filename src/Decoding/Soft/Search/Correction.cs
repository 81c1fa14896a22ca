using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ActorDecoder.Decoding;

/// <summary>
/// A set of faults at the coordinator, with the events that it leaves unexplained. In its cost, two parts of one mixed fault
/// count as that fault; where parts could pair up in several ways, the pairs that gain most come first.
/// </summary>
internal sealed class Correction(SoftLayout layout)
{
    private readonly ulong[] faults = new ulong[Bits.WordsFor(layout.Faults)];
    private readonly ulong[] events = new ulong[Bits.WordsFor(layout.Detectors)];

    // Scratch: some faults with all that they could pair with, the pairings among them, and those that were made. A pairing
    // has its negated gain in the upper half and its number in the lower, so that the best sorts first.
    private readonly List<int> group = [], added = [];
    private readonly List<long> possible = [];
    private readonly List<Pairing> made = [];

    public FaultPriors Priors { get; private set; } = layout.Priors;

    public ReadOnlySpan<ulong> Faults => faults;

    public ReadOnlySpan<ulong> Events => events;

    public bool IsSolution => Bits.IsZero(events);

    public bool Has(int fault) => Bits.Get(faults, fault);

    /// <summary>Starts with only the presumed faults.</summary>
    /// <param name="priors">The shot's priors.</param>
    /// <param name="detectionEvents">Its events.</param>
    /// <param name="hasStrayEvent">Whether a detector fired that no fault flips. That event is dropped.</param>
    public void Reset(FaultPriors priors, ReadOnlySpan<ulong> detectionEvents, out bool hasStrayEvent)
    {
        (Priors, hasStrayEvent) = (priors, false);
        Array.Clear(faults);
        Array.Clear(events);
        foreach (int detector in Bits.Support(detectionEvents))
        {
            if (layout.VertexOfDetector[detector] < 0)
                hasStrayEvent = true;
            else
                Bits.Flip(events, detector);
        }
        foreach (int fault in priors.Presumed)
        {
            foreach (int detector in layout.Model.DetectorsOfFault[fault])
                Bits.Flip(events, detector);
        }
    }

    public void CopyFrom(Correction other)
    {
        Priors = other.Priors;
        other.faults.CopyTo(faults, 0);
        other.events.CopyTo(events, 0);
    }

    public void Flip(int fault)
    {
        Bits.Flip(faults, fault);
        foreach (int detector in layout.DetectorsOfFault[fault])
            Bits.Flip(events, detector);
    }

    public void Flip(ReadOnlySpan<int> flipped)
    {
        foreach (int fault in flipped)
            Flip(fault);
    }

    /// <summary>The faults that only one of two corrections has, ascending.</summary>
    public int[] DifferenceTo(Correction other)
    {
        Bits.Add(faults, other.faults);
        int[] difference = Bits.SupportArray(faults);
        Bits.Add(faults, other.faults);
        return difference;
    }

    /// <summary>Adds to a list those of a home's faults that it has.</summary>
    public void ListAt(int home, List<int> list)
    {
        var (first, count) = layout.HomeFaults(home);
        for (int start = first; start < first + count; start += Costs.RowLength)
        {
            for (uint bits = (ushort)(faults[start >> 6] >> start); bits != 0; bits &= bits - 1)
                list.Add(start + BitOperations.TrailingZeroCount(bits));
        }
    }

    /// <summary>How many more events would be left if some faults were flipped.</summary>
    public int EventChange(ReadOnlySpan<int> flipped)
    {
        int change = 0;
        foreach (int fault in flipped)
        {
            foreach (int detector in layout.DetectorsOfFault[fault])
            {
                Bits.Flip(events, detector);
                change += Bits.Get(events, detector) ? 1 : -1;
            }
            Bits.Flip(faults, fault);
        }
        Flip(flipped);
        return change;
    }

    public long Cost()
    {
        long cost = 0;
        group.Clear();
        foreach (int fault in Bits.Support(faults))
        {
            group.Add(fault);
            cost += Priors.CostOf(fault);
        }
        return layout.Pairs is { } pairs ? cost - PairUpGroup(pairs) : cost;
    }

    /// <summary>How much more the faults of side 1 cost than those of side 2, each on its own.</summary>
    public long ExcessOfFirstSide()
    {
        long excess = 0;
        foreach (int fault in Bits.Support(layout.Pairs is null ? [] : faults))
            excess += layout.Pairs!.SideOf[layout.HomeOf(fault)] == 1 ? Priors.CostOf(fault) : -Priors.CostOf(fault);
        return excess;
    }

    /// <summary>How much more it would cost if some faults were flipped.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long CostChange(ReadOnlySpan<int> flipped)
    {
        long change = 0;
        foreach (int fault in flipped)
            change += Has(fault) ? -Priors.CostOf(fault) : Priors.CostOf(fault);
        if (layout.Pairs is not { } pairs)
            return change;

        // For the moment it has the faults of both sides, so that one look finds the pairings of either.
        group.Clear();
        added.Clear();
        foreach (int fault in flipped)
        {
            group.Add(fault);
            if (!Has(fault))
                added.Add(fault);
        }
        FlipBits(CollectionsMarshal.AsSpan(added));
        ListPairings(pairs);
        FlipBits(CollectionsMarshal.AsSpan(added));
        if (possible.Count == 0)
            return change;

        change += PairUp(pairs);
        FlipBits(flipped);
        change -= PairUp(pairs);
        FlipBits(flipped);
        return change;
    }

    /// <summary>Writes it as the model's own faults, with the mixed and the presumed ones, to an empty vector.</summary>
    public void WriteModelFaults(Span<ulong> correction)
    {
        group.Clear();
        foreach (int fault in Bits.Support(faults))
        {
            group.Add(fault);
            if (layout.ModelFault[fault] < layout.Model.Faults)
                Bits.Flip(correction, layout.ModelFault[fault]);
        }
        if (layout.Pairs is { } pairs)
        {
            PairUpGroup(pairs);
            foreach (var pairing in made)
            {
                Bits.Flip(correction, pairing.Mixed);
                Bits.Flip(correction, layout.ModelFault[pairing.Part]);
                Bits.Flip(correction, layout.ModelFault[pairing.Partner]);
            }
        }
        foreach (int fault in Priors.Presumed)
            Bits.Flip(correction, fault);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void FlipBits(ReadOnlySpan<int> flipped)
    {
        foreach (int fault in flipped)
            Bits.Flip(faults, fault);
    }

    private long PairUpGroup(FaultPairs pairs)
    {
        ListPairings(pairs);
        return PairUp(pairs);
    }

    /// <summary>Lists the pairings that gain, among the group and those of its faults that they lead to.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ListPairings(FaultPairs pairs)
    {
        possible.Clear();
        ulong[] had = faults;
        for (int i = 0; i < group.Count; i++)
        {
            int fault = group[i];
            var partners = pairs.PartnersOf(fault);
            for (int place = 0; place < partners.Length; place++)
            {
                if (((had[partners[place] >> 6] >> partners[place]) & 1) == 0)
                    continue;
                if (!group.Contains(partners[place]))
                    group.Add(partners[place]);
                int number = pairs.Start(fault) + place;
                if (partners[place] > fault && Priors.Gain(pairs.All[number]) is > 0 and var gain)
                    possible.Add(((long)-gain << 32) + number);
            }
        }
        possible.Sort();
    }

    /// <summary>Makes those of the possible pairings whose parts it has, and returns what they gain.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long PairUp(FaultPairs pairs)
    {
        // Parts that are paired leave the set for the moment, so that they pair only once.
        long total = 0;
        made.Clear();
        foreach (long entry in possible)
        {
            var pairing = pairs.All[(int)entry];
            if (!Has(pairing.Part) || !Has(pairing.Partner))
                continue;
            FlipBits([pairing.Part, pairing.Partner]);
            total -= entry >> 32;
            made.Add(pairing);
        }
        foreach (var pairing in made)
            FlipBits([pairing.Part, pairing.Partner]);
        return total;
    }
}
