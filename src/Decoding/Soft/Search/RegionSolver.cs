using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ActorDecoder.Decoding;

/// <summary>A fault of a region, with its cost in this run and its change of the logical class.</summary>
internal readonly record struct RegionFault(int Fault, int Cost, ulong Class);

/// <summary>The faults of one region, eliminated as they come, and the search for a solution on them. One thread's own.</summary>
internal sealed class RegionSolver
{
    private readonly SoftLayout layout;
    private readonly ulong[]? classOfFault;
    private readonly CycleCosts cycles;
    private readonly CycleSearch search;
    private readonly List<int> chosenBefore = [];
    private readonly List<RegionFault> dependents = [];
    private RegionFault[] pivots = [];
    private int cyclesLookedAt;

    public RegionSolver(SoftLayout layout)
    {
        (this.layout, classOfFault, Tableau) = (layout, layout.ClassOfFault, new(layout.Detectors));
        cycles = new(Tableau);
        search = new(cycles);
    }

    public Tableau Tableau { get; }

    public int Faults { get; private set; }

    public int Cycles => dependents.Count;

    /// <summary>How many of those the correction had.</summary>
    public int Chosen => chosenBefore.Count;

    public void Clear()
    {
        Tableau.Clear(rows: 0);
        chosenBefore.Clear();
        dependents.Clear();
        (Faults, cyclesLookedAt) = (0, 0);
    }

    /// <summary>Adds a fault whose detectors have rows. If the correction has it, its events are to be explained anew.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Take(int fault, int cost, bool isChosen)
    {
        Faults++;
        if (isChosen)
        {
            chosenBefore.Add(fault);
            Tableau.AddImage(layout.DetectorsOfFault[fault], Tableau.Target);
        }
        int row = Tableau.Take(layout.DetectorsOfFault[fault], keepsDependent: true);
        RegionFault taken = new(fault, cost, classOfFault?[fault] ?? 0);
        if (pivots.Length < Tableau.Rows)
            Array.Resize(ref pivots, 2 * Tableau.Rows);
        if (row == Tableau.None)
            dependents.Add(taken);
        else
            pivots[row] = taken;
    }

    /// <summary>
    /// Leaves alone the events that the faults cannot explain, and returns the detectors at which those end up.
    /// </summary>
    public List<int> DropUnexplained()
    {
        List<int> detectors = [];
        foreach (int row in Tableau.IsSolved ? [] : Bits.SupportArray(Tableau.Target))
        {
            if (Bits.Get(Tableau.HasPivot, row))
                continue;
            Bits.Flip(Tableau.Target, row);
            detectors.Add(Tableau.Checks[row]);
        }
        return detectors;
    }

    /// <summary>Whether some cycle changes the logical class.</summary>
    public bool HasLogical()
    {
        for (; cyclesLookedAt < dependents.Count; cyclesLookedAt++)
        {
            ulong change = dependents[cyclesLookedAt].Class;
            foreach (int row in Bits.Support(Tableau.Dependent(cyclesLookedAt)))
                change ^= pivots[row].Class;
            if (change != 0)
                return true;
        }
        return false;
    }

    /// <summary>Puts the cheapest solution that it finds in place of the correction's faults in the region.</summary>
    /// <param name="correction">The correction.</param>
    /// <param name="limits">How far to search.</param>
    /// <param name="isWhole">Whether no other fault borders the region.</param>
    /// <param name="variants">Receives cheap sets of faults that lead from there into other classes.</param>
    public void Solve(Correction correction, OsdLimits limits, bool isWhole, List<int[]>? variants)
    {
        if (pivots.Length < Tableau.Rows)
            Array.Resize(ref pivots, 2 * Tableau.Rows);
        search.Run(pivots.AsSpan(0, Tableau.Rows), CollectionsMarshal.AsSpan(dependents), limits.BeamWidth, isWhole);
        correction.Flip(CollectionsMarshal.AsSpan(chosenBefore));
        int[] faults = FaultsOf(search.Best);
        correction.Flip(faults);
        int mostExtra = limits.NeedsRival ? CycleCosts.Unbounded : SearchRules.FarRival;
        variants?.AddRange(search.OtherClasses(mostExtra).Select(other => Pieces.Sum(FaultsOf(other), faults)));
    }

    private int[] FaultsOf(RegionSolution solution)
    {
        int[] faults = Bits.SupportArray(solution.Faults.AsSpan(0, cycles.FaultWords));
        int firstDependent = 64 * Tableau.Words;
        foreach (ref int place in faults.AsSpan())
            place = (place < firstDependent ? pivots[place] : dependents[place - firstDependent]).Fault;
        Array.Sort(faults);
        return faults;
    }
}
