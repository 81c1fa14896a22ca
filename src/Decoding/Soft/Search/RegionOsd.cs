using System.Runtime.CompilerServices;

namespace ActorDecoder.Decoding;

/// <summary>How far one run of <see cref="RegionOsd"/> goes.</summary>
/// <param name="Rows">The most detectors of a region. One that needs more is left as it is.</param>
/// <param name="BeamWidth">See <see cref="CycleSearch"/>.</param>
/// <param name="CyclesPerFault">The last region grows until it has so many cycles for each fault of the correction.</param>
/// <param name="NeedsRival">Whether a region grows until it holds a way into another logical class.</param>
internal readonly record struct OsdLimits(int Rows, int BeamWidth, int CyclesPerFault, bool NeedsRival);

/// <summary>
/// Ordered statistics decoding on regions that grow. A region starts as one detector, and keeps taking the most suspect fault
/// that touches it, with that fault's detectors, until its faults can explain its events (compare arXiv:2406.18655). It then
/// grows on, so that it has cheaper solutions to choose from. No fault is frozen: any that a region reaches may change. One
/// thread's own.
/// </summary>
internal sealed class RegionOsd(SoftLayout layout, ReportedBeliefs beliefs)
{
    /// <summary>Faults wait in a list for each eighth of a bit of their beliefs.</summary>
    private const int LevelShift = 3, Levels = 1024, EvenLevel = Levels / 4;

    /// <summary>A region starts from several seeds, since on a dense model they would meet anyway.</summary>
    private const int SeedsOfRegion = 200;

    /// <summary>A solved region grows to so many times its faults, or so many faults for each row, and by some more.</summary>
    private const int Growth = 7, FaultsPerRow = 2, LeastFaults = 50;

    private readonly RegionSolver solver = new(layout);
    private readonly SparseMatrix faultsOfDetector = layout.FaultsOfDetector;

    // The last region that each fault bordered, and the last run that had each detector in a region.
    private readonly int[] regionOfFault = new int[layout.Faults], runOfDetector = new int[layout.Detectors];

    // The lists hold one more than each fault's number, and end in 0.
    private readonly int[] firstOfLevel = new int[Levels], nextOfFault = new int[layout.Faults];
    private int[] fresh = [];
    private int lowestLevel, region, run;

    /// <summary>Whether each region of the last run could hold rivals, with as many other faults as chosen ones.</summary>
    public bool WasThorough { get; private set; }

    /// <summary>Makes a solution of a correction, or a cheaper one.</summary>
    /// <param name="correction">The correction.</param>
    /// <param name="seeds">The detectors to start regions from, unless an earlier region has had them.</param>
    /// <param name="limits">How far to go.</param>
    /// <param name="variants">Receives cheap sets of faults that lead from the result into other classes.</param>
    /// <returns>False if it has proved that there is no solution.</returns>
    public bool Improve(Correction correction, List<int> seeds, OsdLimits limits, List<int[]>? variants)
    {
        bool isConsistent = true;
        (run, WasThorough) = (run + 1, true);
        foreach (int seed in seeds)
        {
            if (runOfDetector[seed] == run)
                continue;
            Start();
            AddDetector(seed, correction);
            foreach (int other in seeds)
            {
                if (runOfDetector[other] != run && solver.Tableau.Rows < SeedsOfRegion)
                    AddDetector(other, correction);
            }
            bool canGrow = GrowUntilSolved(correction, limits.Rows);
            isConsistent &= canGrow;
            if (!solver.Tableau.IsSolved)
                continue;
            // Seeds at the rim of a large region would get less than in one of their own.
            bool isLast = seeds.TrueForAll(other => runOfDetector[other] == run);
            GrowOn(correction, isLast ? limits : limits with { CyclesPerFault = 0 });
            solver.Solve(correction, limits, isWhole: lowestLevel == Levels, variants);
        }
        return isConsistent;
    }

    private void Start()
    {
        solver.Clear();
        Array.Clear(firstOfLevel);
        (lowestLevel, region) = (Levels, region + 1);
    }

    /// <returns>False if it ran out of faults first.</returns>
    private bool GrowUntilSolved(Correction correction, int mostRows)
    {
        while (!solver.Tableau.IsSolved && solver.Tableau.Rows < mostRows)
        {
            if (!TakeNext(correction))
                return false;
        }
        return true;
    }

    /// <summary>
    /// The region may meet further events as it grows. Those that it cannot explain in the end start regions of their own.
    /// </summary>
    private void GrowOn(Correction correction, OsdLimits limits)
    {
        int most = LeastFaults + (Growth * solver.Faults), perRow = limits.NeedsRival ? 2 * FaultsPerRow : FaultsPerRow;
        int leastCycles = limits.CyclesPerFault * (solver.Chosen + 4);
        var tableau = solver.Tableau;
        bool WantsMore() => (solver.Faults < most && solver.Faults < LeastFaults + (perRow * tableau.Rows))
            || solver.Cycles < leastCycles || !tableau.IsSolved || (limits.NeedsRival && !solver.HasLogical());
        while (tableau.Rows < limits.Rows && WantsMore() && TakeNext(correction))
        {
        }
        WasThorough &= (solver.Faults >= 2 * solver.Chosen && !WantsMore()) || lowestLevel == Levels;
        foreach (int detector in solver.DropUnexplained())
            runOfDetector[detector] = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TakeNext(Correction correction)
    {
        while (lowestLevel < Levels && firstOfLevel[lowestLevel] == 0)
            lowestLevel++;
        if (lowestLevel == Levels)
            return false;
        int fault = firstOfLevel[lowestLevel] - 1;
        firstOfLevel[lowestLevel] = nextOfFault[fault];
        foreach (int detector in layout.DetectorsOfFault[fault])
        {
            if (!solver.Tableau.HasRow(detector))
                AddDetector(detector, correction);
        }
        solver.Take(fault, beliefs.CostOf(fault, correction.Priors), correction.Has(fault));
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddDetector(int detector, Correction correction)
    {
        solver.Tableau.AddRow(detector, Bits.Get(correction.Events, detector));
        runOfDetector[detector] = run;
        var (bordered, first, next, ofFault) = (regionOfFault, firstOfLevel, nextOfFault, beliefs.Beliefs);
        var chosen = correction.Faults;
        int lowest = lowestLevel;

        // Whether a fault is new cannot be predicted, so those are first picked out without a branch.
        var faults = faultsOfDetector[detector];
        if (fresh.Length < faults.Length)
            fresh = new int[2 * faults.Length];
        var (picked, count, mark) = (fresh, 0, region);
        foreach (int fault in faults)
        {
            picked[count] = fault;
            count += bordered[fault] == mark ? 0 : 1;
            bordered[fault] = mark;
        }
        foreach (int fault in picked.AsSpan(0, count))
        {
            int highest = Bits.Get(chosen, fault) ? EvenLevel : Levels - 1;
            int level = Math.Clamp(EvenLevel + (ofFault[fault] >> LevelShift), 0, highest);
            (next[fault], first[level]) = (first[level], fault + 1);
            lowest += (level - lowest) & ((level - lowest) >> 31);
        }
        lowestLevel = lowest;
    }
}
