using System.Runtime.CompilerServices;

namespace ActorDecoder.Decoding;

/// <summary>
/// The rule of a vertex with any view. For each fault it finds the cost that the local syndrome and the other faults'
/// beliefs give it, summed over all their combinations, and puts that in place of what it said last time.
/// <para>
/// Each fault is <i>expected</i> to be in its likelier state, and <i>deviates</i> from that with odds w below 1. The deviations
/// must explain s, the local syndrome plus the columns of the faults that are expected to have happened. The rule finds the
/// distribution P of the deviations' syndrome once. For a fault with column c, the other faults alone then give s and s + c
/// the weights P(s) − w·P(s + c) and P(s + c) − w·P(s), and their ratio is the vertex's opinion.
/// </para>
/// An instance is scratch memory for one thread.
/// </summary>
internal sealed unsafe class ModelRule
{
    /// <summary>
    /// A vertex takes no fault as surer than this, so that its syndrome's probability stays above rounding errors.
    /// </summary>
    private const short MostInput = 16 * CostLanes.StepsPerBit;

    private const short MostOutput = 30 * CostLanes.StepsPerBit;

    /// <summary>Smaller probabilities are lost in the rounding errors of the transforms.</summary>
    private const double LeastProbability = 1e-15;

    /// <summary>A difference of floats that is a smaller share of its first term is lost in their rounding errors.</summary>
    private const float LeastShare = 1f / (1 << 20);

    private const int Alignment = 64, Pairs = CostLanes.Count / 2;

    [ThreadStatic]
    private static ModelRule? ofThisThread;

    private readonly RuleSize size;

    // Pinned, and kept here only so that the pointers into it stay valid.
    private readonly byte[] memory;

    // For each cell, the odds w in the form of CostLanes.PackedOdds.
    private readonly short* odds;

    // For each stack, the probability that an odd number of its faults deviates, and P(s + c).
    private readonly float* chances, shifted;
    private readonly double* table, tableScratch;

    private ModelRule(RuleSize size)
    {
        this.size = size;
        var (cells, stacks, syndromes) = size;
        int bytes = (2 * sizeof(double) * syndromes) + (2 * sizeof(float) * stacks) + (sizeof(short) * ((2 * cells) + 1));
        memory = GC.AllocateArray<byte>(bytes + Alignment, pinned: true);
        table = (double*)(((nint)Unsafe.AsPointer(ref memory[0]) + Alignment - 1) & -Alignment);
        tableScratch = table + syndromes;
        chances = (float*)(tableScratch + syndromes);
        shifted = chances + stacks;
        odds = (short*)(shifted + stacks);
        Cells = odds + cells;
    }

    /// <summary>Room for the beliefs of any view's cells and one more, which lasts as long as the rule.</summary>
    public short* Cells { get; }

    /// <summary>The calling thread's rule, with at least the given room. It lasts until the thread asks again.</summary>
    public static ModelRule OfThisThread(RuleSize needed)
    {
        var size = ofThisThread?.size.Covering(needed) ?? needed;
        return ofThisThread?.size == size ? ofThisThread : ofThisThread = new ModelRule(size);
    }

    /// <param name="view">The vertex's view.</param>
    /// <param name="syndrome">Its local syndrome.</param>
    /// <param name="beliefs">Each cell's belief, which is updated.</param>
    /// <param name="opinions">The vertex's own part of each belief, which is updated.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(ModelView view, int syndrome, short* beliefs, short* opinions)
    {
        syndrome ^= SumStacks(view, beliefs, opinions);
        SyndromeDistribution.Compute(view.Detectors, view.Columns.AsSpan(0, view.Stacks), chances, table, tableScratch);

        int[] columns = view.Columns;
        double* source = table;
        float* target = shifted;
        for (int stack = 0; stack < columns.Length; stack++)
            target[stack] = (float)source[syndrome ^ columns[stack]];
        UpdateCells(view, (float)source[syndrome], beliefs, opinions);
        GC.KeepAlive(memory);
    }

    /// <summary>Finds each cell's odds and each stack's chance.</summary>
    /// <returns>The sum of the columns of the faults that are expected to have happened.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int SumStacks(ModelView view, short* beliefs, short* opinions)
    {
        short* cellOdds = odds;
        int[] depths = view.Depths;
        int expected = 0;
        nint start = 0;
        for (int block = 0; block < depths.Length; block++)
        {
            nint end = start + (depths[block] * CostLanes.Count);
            for (int lane = 0; lane < CostLanes.Count; lane += Vector<short>.Count)
            {
                // The weights of an even and of an odd number of deviations, in the first and second stack of each pair.
                Vector<float> firstEven = Vector<float>.One, firstOdd = default, secondEven = firstEven, secondOdd = default;
                Vector<short> signs = default;
                for (nint cell = start + lane; cell < end; cell += CostLanes.Count)
                {
                    var belief = Vector.Load(beliefs + cell);
                    var cost = belief - Vector.Load(opinions + cell);
                    var certainty = Vector.Max(Vector.Min(Vector.Abs(cost), Vector.Create(MostInput)), Vector<short>.One);
                    var packed = Vector.AndNot(CostLanes.PackedOdds(certainty), CostLanes.IsFrozen(belief));
                    packed.Store(cellOdds + cell);
                    signs ^= cost;
                    AddFault(ref firstEven, ref firstOdd, CostLanes.FirstOfPairs(packed));
                    AddFault(ref secondEven, ref secondOdd, CostLanes.SecondOfPairs(packed));
                }
                float* chance = chances + (block * CostLanes.Count) + (lane / 2);
                (firstOdd / (firstEven + firstOdd)).Store(chance);
                (secondOdd / (secondEven + secondOdd)).Store(chance + Pairs);
                for (uint negative = CostLanes.Negative(signs); negative != 0; negative &= negative - 1)
                    expected ^= view.ColumnAt(block, lane + BitOperations.TrailingZeroCount(negative));
            }
            start = end;
        }
        return expected;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddFault(ref Vector<float> even, ref Vector<float> odd, Vector<float> odds)
    {
        var nextEven = even + (odd * odds);
        odd += even * odds;
        even = nextEven;
    }

    /// <param name="view">The vertex's view.</param>
    /// <param name="unshifted">P(s).</param>
    /// <param name="beliefs">Each cell's belief.</param>
    /// <param name="opinions">The vertex's own part of each.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void UpdateCells(ModelView view, float unshifted, short* beliefs, short* opinions)
    {
        var least = Vector.Create((float)(LeastProbability * SyndromeDistribution.Length(view.Detectors)));
        var own = Vector.MaxNative(Vector.Create(unshifted), least);
        short* cellOdds = odds;
        int[] depths = view.Depths;
        int discountBits = view.DiscountBits;
        nint start = 0;
        for (int block = 0; block < depths.Length; block++)
        {
            nint end = start + (depths[block] * CostLanes.Count);
            for (int lane = 0; lane < CostLanes.Count; lane += Vector<short>.Count)
            {
                float* stack = shifted + (block * CostLanes.Count) + (lane / 2);
                var first = Vector.MaxNative(Vector.Load(stack), least);
                var second = Vector.MaxNative(Vector.Load(stack + Pairs), least);
                for (nint cell = start + lane; cell < end; cell += CostLanes.Count)
                {
                    Vector<short> belief = Vector.Load(beliefs + cell), old = Vector.Load(opinions + cell);
                    var packed = Vector.Load(cellOdds + cell);
                    var deviationCost = CostLanes.CostsOfPairs(
                        WithoutFault(own, first, CostLanes.FirstOfPairs(packed)),
                        WithoutFault(own, second, CostLanes.SecondOfPairs(packed)));

                    // For a fault that is expected to have happened, to deviate is to be absent.
                    var isExpected = (belief - old) >> 15;
                    var opinion = CostLanes.Clamp((deviationCost ^ isExpected) - isExpected, MostOutput);
                    opinion = Vector.AndNot(opinion - (opinion >> discountBits), CostLanes.IsFrozen(belief));
                    opinion.Store(opinions + cell);
                    CostLanes.Change(belief, opinion - old).Store(beliefs + cell);
                }
            }
            start = end;
        }
    }

    /// <summary>The logarithm of (P(s) − w·P(s + c)) / (P(s + c) − w·P(s)).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> WithoutFault(Vector<float> unshifted, Vector<float> shifted, Vector<float> odds) =>
        CostLanes.LogRatio(
            Vector.MaxNative(unshifted - (odds * shifted), unshifted * LeastShare),
            Vector.MaxNative(shifted - (odds * unshifted), shifted * LeastShare));
}
