using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ActorDecoder.Decoding;

/// <summary>
/// The steps between the solutions of a region. The independent faults are the <i>pivots</i>, and one solution lies on those
/// alone. Each dependent fault, with the pivots that sum to it, is a <i>cycle</i>: flipping it leads to another solution. A flip
/// updates the changes of all cycles at once, which is far quicker than summing each anew. One thread's own.
/// </summary>
internal sealed class CycleCosts(Tableau tableau)
{
    /// <summary>More than any sum of costs.</summary>
    public const int Unbounded = 1 << 30;

    private const int CyclesPerWord = 32, Lanes = 8;

    private int[] pivotCosts = [], dependentCosts = [];

    // For each pivot, a bit for each cycle that has it.
    private uint[] cyclesOfPivot = [];
    private ulong[] classes = [];
    private (int Start, int Step)[] steps = [];
    private int words;

    public int Count { get; private set; }

    /// <summary>The change of the logical class that each cycle makes.</summary>
    public ReadOnlySpan<ulong> Classes => classes.AsSpan(0, Count);

    /// <summary>The words of <see cref="RegionSolution.Faults"/>.</summary>
    public int FaultWords => tableau.Words + Bits.WordsFor(Count);

    public bool Has(RegionSolution solution, int cycle) => Bits.Get(solution.Faults, (64 * tableau.Words) + cycle);

    /// <summary>Takes the faults of the tableau, and makes the solution on the pivots alone.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reset(ReadOnlySpan<RegionFault> pivots, ReadOnlySpan<RegionFault> dependents, RegionSolution first)
    {
        (Count, words) = (dependents.Length, (dependents.Length + CyclesPerWord - 1) / CyclesPerWord);
        int rows = pivots.Length, mostCost = Unbounded / 2 / (rows + Count + 1);
        pivotCosts = WithRoom(pivotCosts, rows);
        steps = WithRoom(steps, rows);
        dependentCosts = WithRoom(dependentCosts, Count);
        classes = WithRoom(classes, Count);
        cyclesOfPivot = WithRoom(cyclesOfPivot, rows * words);
        Array.Clear(cyclesOfPivot, 0, rows * words);
        first.MakeRoom(FaultWords, words * CyclesPerWord);
        (first.Cost, first.Key) = (0, 0);
        Array.Clear(first.Faults, 0, FaultWords);
        tableau.Target.CopyTo(first.Faults);
        for (int row = 0; row < rows; row++)
        {
            pivotCosts[row] = Math.Min(pivots[row].Cost, mostCost);
            steps[row].Step = Bits.Get(first.Faults, row) ? -pivotCosts[row] : pivotCosts[row];
        }
        for (int cycle = 0; cycle < Count; cycle++)
        {
            int change = dependentCosts[cycle] = Math.Min(dependents[cycle].Cost, mostCost);
            ulong changeOfClass = dependents[cycle].Class;
            foreach (int row in Bits.Support(tableau.Dependent(cycle)))
            {
                change += steps[row].Step;
                changeOfClass ^= pivots[row].Class;
                cyclesOfPivot[(row * words) + (cycle >> 5)] |= 1u << cycle;
            }
            (first.Changes[cycle], classes[cycle]) = (change, changeOfClass);
        }
    }

    /// <summary>Makes one solution from another, or from itself, by flipping a cycle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public unsafe void Flip(RegionSolution from, int cycle, RegionSolution to)
    {
        to.MakeRoom(FaultWords, words * CyclesPerWord);
        int count = 0, own = Has(from, cycle) ? 2 * dependentCosts[cycle] : -2 * dependentCosts[cycle];
        foreach (int row in Bits.Support(tableau.Dependent(cycle)))
            steps[count++] = (row * words, pivotCosts[row] * (Bits.Get(from.Faults, row) ? 2 : -2));
        (to.Cost, to.Key) = (from.Cost + from.Changes[cycle], from.Key ^ ModelFacts.Key(cycle));
        Array.Copy(from.Faults, to.Faults, FaultWords);
        Bits.Add(to.Faults.AsSpan(0, tableau.Words), tableau.Dependent(cycle));
        Bits.Flip(to.Faults, (64 * tableau.Words) + cycle);
        var lowest = Vector256.Create(1, 2, 4, 8, 16, 32, 64, 128);
        Vector256<int> second = lowest << Lanes, third = second << Lanes, highest = third << Lanes;
        fixed (int* source = from.Changes, target = to.Changes)
        fixed (uint* holders = cyclesOfPivot)
        {
            for (int word = 0; word < words; word++)
            {
                Vector256<int>* before = (Vector256<int>*)source + (4 * word), after = (Vector256<int>*)target + (4 * word);
                Vector256<int> a = before[0], b = before[1], c = before[2], d = before[3];
                foreach (ref readonly var each in steps.AsSpan(0, count))
                {
                    var bits = Vector256.Create(holders[each.Start + word]).AsInt32();
                    var step = Vector256.Create(each.Step);
                    a = AddWhere(bits, lowest, a, step);
                    b = AddWhere(bits, second, b, step);
                    c = AddWhere(bits, third, c, step);
                    d = AddWhere(bits, highest, d, step);
                }
                after[0] = a;
                after[1] = b;
                after[2] = c;
                after[3] = d;
            }
        }
        to.Changes[cycle] += own;
    }

    /// <summary>The first cycle from some number on whose change is below a bound, or −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int NextBelow(RegionSolution solution, int from, int bound) =>
        solution.Changes.AsSpan(from..Count).IndexOfAnyExceptInRange(bound, int.MaxValue) is >= 0 and var i ? from + i : -1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> AddWhere(Vector256<int> bits, Vector256<int> mask, Vector256<int> sum, Vector256<int> step) =>
        Vector256.ConditionalSelect(Vector256.Equals(bits & mask, mask), sum + step, sum);

    private static T[] WithRoom<T>(T[] array, int length) => array.Length < length ? new T[2 * length] : array;
}
