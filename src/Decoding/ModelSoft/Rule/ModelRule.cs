using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ActorDecoder.Decoding;

/// <summary>
/// The rule of a vertex with any view. For each fault it finds the cost that the local syndrome and the other faults'
/// beliefs give it, summed over all their combinations, and puts that in place of what it said last time.
/// An instance is scratch memory for one thread.
/// </summary>
internal sealed unsafe class ModelRule
{
    /// <summary>
    /// A vertex takes no fault as surer than this, so that its syndrome's probability stays above rounding errors.
    /// </summary>
    private const int MostInput = 16 * CostLanes.StepsPerBit;

    private const int MostOutput = 30 * CostLanes.StepsPerBit;

    /// <summary>Short cycles between vertices count evidence twice, so an opinion is lowered by 2 to the minus this.</summary>
    private const int DiscountBits = 3;

    /// <summary>Taking a stack out of the distribution divides by its bias.</summary>
    private const double LeastBias = 1.0 / 256;

    /// <summary>Smaller probabilities are lost in the rounding errors of the transforms.</summary>
    private const double LeastProbability = 1e-15;

    private const int Alignment = 64;

    [ThreadStatic]
    private static ModelRule? ofThisThread;

    private readonly RuleSize size;

    // Pinned, and kept here only so that the pointers into it stay valid.
    private readonly byte[] memory;

    // For each cell, the weights of an even and an odd number of faults in the rows before it.
    private readonly Vector512<float>* evenBefore, oddBefore;

    // For each stack, first the weights of its own parities, and later those that the rest of the view gives them.
    private readonly float* stackEven, stackOdd;
    private readonly double* biases, shifted, table, tableScratch;

    private ModelRule(RuleSize size)
    {
        this.size = size;
        var (cells, stacks, syndromes) = size;
        int bytes = (2 * sizeof(float) * (cells + stacks)) + (2 * sizeof(double) * (stacks + syndromes))
            + (sizeof(short) * (cells + 1));
        memory = GC.AllocateArray<byte>(bytes + Alignment, pinned: true);
        table = (double*)(((nint)Unsafe.AsPointer(ref memory[0]) + Alignment - 1) & -Alignment);
        tableScratch = table + syndromes;
        biases = tableScratch + syndromes;
        shifted = biases + stacks;
        stackEven = (float*)(shifted + stacks);
        stackOdd = stackEven + stacks;
        evenBefore = (Vector512<float>*)(stackOdd + stacks);
        oddBefore = evenBefore + (cells / CostLanes.Count);
        Cells = (short*)(oddBefore + (cells / CostLanes.Count));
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
        SumStacks(view, beliefs, opinions);
        FindBiases(view.Columns.Length);
        SyndromeDistribution.Compute(view.Detectors, view.Columns.AsSpan(0, view.Stacks), biases, table, tableScratch);
        TakeOutStacks(view, syndrome);
        UpdateCells(view, beliefs, opinions);
        GC.KeepAlive(memory);
    }

    /// <summary>
    /// The weights of a fault's absence and presence by all that the vertex did not say itself. The larger is 1.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Weigh(
        Vector512<int> belief, Vector512<int> opinion, out Vector512<float> absent, out Vector512<float> present)
    {
        var cost = CostLanes.Clamp(belief - opinion, MostInput);
        absent = CostLanes.Odds(Vector512.Max(-cost, Vector512<int>.Zero));
        present = CostLanes.Odds(Vector512.Max(cost, Vector512<int>.Zero));
        present = Vector512.AndNot(present, CostLanes.IsFrozen(belief).AsSingle());
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumStacks(ModelView view, short* beliefs, short* opinions)
    {
        Vector512<float>* evens = evenBefore, odds = oddBefore;
        int[] depths = view.Depths;
        nint row = 0;
        for (int block = 0; block < depths.Length; block++)
        {
            Vector512<float> even = Vector512<float>.One, odd = Vector512<float>.Zero;
            for (nint end = row + depths[block]; row < end; row++)
            {
                evens[row] = even;
                odds[row] = odd;
                nint cell = row * CostLanes.Count;
                Weigh(CostLanes.Load(beliefs + cell), CostLanes.Load(opinions + cell), out var absent, out var present);
                var nextEven = (even * absent) + (odd * present);
                odd = (odd * absent) + (even * present);
                even = nextEven;
            }
            even.Store(stackEven + (block * CostLanes.Count));
            odd.Store(stackOdd + (block * CostLanes.Count));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindBiases(int stacks)
    {
        for (int stack = 0; stack < stacks; stack += CostLanes.Count)
        {
            Vector512<float> even = Vector512.Load(stackEven + stack), odd = Vector512.Load(stackOdd + stack);
            Bias(Vector512.WidenLower(even), Vector512.WidenLower(odd)).Store(biases + stack);
            Bias(Vector512.WidenUpper(even), Vector512.WidenUpper(odd)).Store(biases + stack + Vector512<double>.Count);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> Bias(Vector512<double> even, Vector512<double> odd)
    {
        var bias = (even - odd) / (even + odd);
        return Vector512.MaxNative(Vector512.Abs(bias), Vector512.Create(LeastBias)) | (bias & Vector512.Create(-0.0));
    }

    /// <summary>
    /// Finds, for each stack with column c and bias t, the probabilities Q(s) and Q(s + c) that the other stacks give to the
    /// syndrome s. Their sum is P(s) + P(s + c), and their difference is (P(s) − P(s + c)) / t.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeOutStacks(ModelView view, int syndrome)
    {
        int[] columns = view.Columns;
        double* source = table, target = shifted;
        for (int stack = 0; stack < columns.Length; stack++)
            target[stack] = source[syndrome ^ columns[stack]];

        var own = Vector512.Create(table[syndrome]);
        var least = Vector512.Create((float)(LeastProbability * SyndromeDistribution.Length(view.Detectors)));
        for (int low = 0; low < columns.Length; low += CostLanes.Count)
        {
            int high = low + Vector512<double>.Count;
            Vector512<double> lowShifted = Vector512.Load(shifted + low), highShifted = Vector512.Load(shifted + high);
            Vector512<double> lowSum = own + lowShifted, highSum = own + highShifted;
            var lowDifference = (own - lowShifted) / Vector512.Load(biases + low);
            var highDifference = (own - highShifted) / Vector512.Load(biases + high);
            Vector512.MaxNative(Vector512.Narrow(lowSum + lowDifference, highSum + highDifference), least).Store(stackEven + low);
            Vector512.MaxNative(Vector512.Narrow(lowSum - lowDifference, highSum - highDifference), least).Store(stackOdd + low);
        }
    }

    /// <summary>
    /// Goes back up each stack, with the weights that all else gives to an even and an odd parity of the rows left.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void UpdateCells(ModelView view, short* beliefs, short* opinions)
    {
        Vector512<float>* evens = evenBefore, odds = oddBefore;
        int[] depths = view.Depths;
        nint row = (view.Cells.Length / CostLanes.Count) - 1;
        for (int block = depths.Length - 1; block >= 0; block--)
        {
            var even = Vector512.Load(stackEven + (block * CostLanes.Count));
            var odd = Vector512.Load(stackOdd + (block * CostLanes.Count));
            for (nint end = row - depths[block]; row > end; row--)
            {
                nint cell = row * CostLanes.Count;
                Vector512<int> belief = CostLanes.Load(beliefs + cell), old = CostLanes.Load(opinions + cell);
                var cost = CostLanes.Cost((evens[row] * even) + (odds[row] * odd), (evens[row] * odd) + (odds[row] * even));
                var opinion = CostLanes.Clamp(cost, MostOutput);
                opinion -= opinion >> DiscountBits;
                CostLanes.Store(opinion, opinions + cell);
                CostLanes.Store(CostLanes.Change(belief, opinion - old), beliefs + cell);

                Weigh(belief, old, out var absent, out var present);
                var nextEven = (even * absent) + (odd * present);
                odd = (odd * absent) + (even * present);
                even = nextEven;
            }
        }
    }
}
