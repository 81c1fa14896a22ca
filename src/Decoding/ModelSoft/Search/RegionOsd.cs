using System.Runtime.CompilerServices;

namespace ActorDecoder.Decoding;

/// <summary>
/// Ordered statistics decoding on some of a model's vertices. It takes faults in the order of their beliefs until they
/// can explain the syndrome, takes some more, and then exchanges one of the dependent faults at a time while that makes
/// the solution cheaper. An instance is scratch memory for one thread.
/// </summary>
internal sealed class RegionOsd(ModelLayout layout)
{
    /// <summary>Beyond those that it needs, it tries up to so many faults for each detector.</summary>
    private const double FaultsPerDetector = 2;

    private const int BucketShift = 3, Buckets = 1 << (16 - BucketShift);

    private readonly int[] rowOfDetector = new int[layout.Model.Detectors];
    private readonly int[] bucketStarts = new int[Buckets + 1];
    private readonly List<int> dependentFaults = [], promising = [];
    private int[] order = [], pivotFault = [], pivotCost = [];
    private int leastPivotCost, mostPivotCost;

    // All vectors have a bit for each row, that is for each of the region's detectors, and the same number of words.
    private int words;

    // The row operations so far, as the image of each unit vector. Only those of the pivots' rows have changed.
    private ulong[] images = [];

    // For each row that is no pivot yet, the images that have its bit. Without this, finding them would take most of the time.
    private ulong[] holders = [];

    // The dependent faults' columns after the row operations: the pivots whose faults sum to the same column.
    private ulong[] dependents = [];
    private ulong[] target = [], isPivot = [];

    /// <summary>A cheap set of a region's faults that has the given syndromes, or null if no set has them.</summary>
    /// <param name="region">The region.</param>
    /// <param name="syndromes">The local syndromes, by vertex.</param>
    /// <param name="beliefs">The beliefs, by fault.</param>
    /// <param name="costs">The costs, by fault.</param>
    public List<int>? Solve(Region region, int[] syndromes, short[] beliefs, short[] costs)
    {
        int[] faults = region.Faults;
        int rows = Start(region.Vertices, syndromes);
        Sort(faults, beliefs);
        bool solvable = !HasBitOutside(target, isPivot);
        for (int i = 0; i < faults.Length && (!solvable || i < FaultsPerDetector * rows); i++)
        {
            if (Take(order[i], costs[order[i]], keepDependent: i < FaultsPerDetector * rows) && !solvable)
                solvable = !HasBitOutside(target, isPivot);
        }
        if (!solvable)
            return null;

        List<int> solution = [];
        Exchange(costs, solution);
        foreach (int row in Bits.Support(target.AsSpan(0, words)))
            solution.Add(pivotFault[row]);
        return solution;
    }

    /// <returns>The number of rows.</returns>
    private int Start(ReadOnlySpan<int> vertices, int[] syndromes)
    {
        int rows = 0;
        foreach (int vertex in vertices)
        {
            foreach (int detector in layout.DetectorsOfVertex[vertex])
                rowOfDetector[detector] = rows++;
        }
        int bitsPerVector = 64 * Vector<ulong>.Count;
        words = (rows + bitsPerVector - 1) / bitsPerVector * Vector<ulong>.Count;
        (leastPivotCost, mostPivotCost) = (short.MaxValue, 0);
        dependentFaults.Clear();
        Clear(ref images, rows * words);
        Clear(ref target, words);
        Clear(ref isPivot, words);
        Clear(ref holders, rows * words);
        Reserve(ref dependents, ((int)(FaultsPerDetector * rows) + 2) * words);
        Reserve(ref pivotFault, rows);
        Reserve(ref pivotCost, rows);

        for (int row = 0; row < rows; row++)
        {
            Bits.Flip(images.AsSpan(row * words), row);
            Bits.Flip(holders.AsSpan(row * words), row);
        }
        foreach (int vertex in vertices)
        {
            foreach (int detector in layout.DetectorsOfVertex[vertex])
            {
                if ((syndromes[vertex] & layout.BitOfDetector[detector]) != 0)
                    Bits.Flip(target, rowOfDetector[detector]);
            }
        }
        return rows;
    }

    /// <summary>A stable counting sort by belief, to an eighth of a bit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sort(ReadOnlySpan<int> faults, short[] beliefs)
    {
        Reserve(ref order, faults.Length);
        var (least, most) = (int.MaxValue, int.MinValue);
        foreach (int fault in faults)
            (least, most) = (Math.Min(least, beliefs[fault]), Math.Max(most, beliefs[fault]));

        var starts = bucketStarts.AsSpan(0, faults.IsEmpty ? 0 : ((most - least) >> BucketShift) + 2);
        starts.Clear();
        foreach (int fault in faults)
            starts[((beliefs[fault] - least) >> BucketShift) + 1]++;
        for (int bucket = 1; bucket < starts.Length; bucket++)
            starts[bucket] += starts[bucket - 1];
        foreach (int fault in faults)
            order[starts[(beliefs[fault] - least) >> BucketShift]++] = fault;
    }

    /// <returns>Whether the fault is independent of those before it, and so became a pivot.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private unsafe bool Take(int fault, int cost, bool keepDependent)
    {
        int length = words;
        fixed (ulong* column = &dependents[dependentFaults.Count * length])
        fixed (ulong* image = images, holder = holders, goal = target, pivoted = isPivot)
        {
            var detectors = layout.DetectorsOfFault[fault];
            for (int word = 0; word < length; word += Vector<ulong>.Count)
            {
                var sum = Vector<ulong>.Zero;
                foreach (int detector in detectors)
                    sum ^= Vector.Load(image + (rowOfDetector[detector] * length) + word);
                sum.Store(column + word);
            }

            int pivot = FirstOutside(column, pivoted, length);
            if (pivot < 0)
            {
                if (keepDependent)
                    dependentFaults.Add(fault);
                return false;
            }

            // The new row operation adds the pivot's row to the column's other rows.
            column[pivot >> 6] ^= 1UL << pivot;
            ulong* changed = holder + (pivot * length);
            for (int word = 0; word < length; word++)
            {
                for (ulong bits = changed[word]; bits != 0; bits &= bits - 1)
                    Add(image + (((word << 6) + BitOperations.TrailingZeroCount(bits)) * length), column, length);
                for (ulong bits = column[word] & ~pivoted[word]; bits != 0; bits &= bits - 1)
                    Add(holder + (((word << 6) + BitOperations.TrailingZeroCount(bits)) * length), changed, length);
            }
            if (Bits.Get(target, pivot))
                Add(goal, column, length);

            Bits.Flip(isPivot, pivot);
            (pivotFault[pivot], pivotCost[pivot]) = (fault, cost);
            (leastPivotCost, mostPivotCost) = (Math.Min(leastPivotCost, cost), Math.Max(mostPivotCost, cost));
            return true;
        }
    }

    /// <summary>The first bit of a vector that a mask lacks, or −1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe int FirstOutside(ulong* vector, ulong* mask, int length)
    {
        for (int word = 0; word < length; word++)
        {
            if ((vector[word] & ~mask[word]) != 0)
                return (word << 6) + BitOperations.TrailingZeroCount(vector[word] & ~mask[word]);
        }
        return -1;
    }

    /// <summary>Keeps making the exchange that saves most, and lists the dependent faults that join the solution.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Exchange(short[] costs, List<int> solution)
    {
        // Looking at all dependent faults is slow, so those that save something are used up before the next look.
        while (ListPromising(costs, solution))
        {
            for (int best = BestPromising(costs); best >= 0; best = BestPromising(costs))
            {
                Bits.Add(target, dependents.AsSpan(best * words, words));
                solution.Add(dependentFaults[best]);
                promising.Remove(best);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool ListPromising(short[] costs, List<int> solution)
    {
        promising.Clear();
        for (int dependent = 0; dependent < dependentFaults.Count; dependent++)
        {
            if (Saving(dependent, costs) > 0 && !solution.Contains(dependentFaults[dependent]))
                promising.Add(dependent);
        }
        return promising.Count > 0;
    }

    /// <returns>The promising fault that saves most, or −1 if none saves anything any more.</returns>
    private int BestPromising(short[] costs)
    {
        var (best, mostSaved) = (-1, 0);
        foreach (int dependent in promising)
        {
            int saved = Saving(dependent, costs);
            if (saved > mostSaved)
                (best, mostSaved) = (dependent, saved);
        }
        return best;
    }

    /// <summary>What a dependent fault saves by joining the solution, or any number up to 0 if it saves nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Saving(int dependent, short[] costs)
    {
        ReadOnlySpan<ulong> column = dependents.AsSpan(dependent * words, words), solution = target.AsSpan(0, words);
        var (leaving, joining) = (0, 0);
        for (int word = 0; word < column.Length; word++)
        {
            leaving += BitOperations.PopCount(column[word] & solution[word]);
            joining += BitOperations.PopCount(column[word] & ~solution[word]);
        }
        int saved = -costs[dependentFaults[dependent]];
        if (saved + (leaving * mostPivotCost) - (joining * leastPivotCost) <= 0)
            return 0;

        for (int word = 0; word < column.Length; word++)
        {
            for (ulong bits = column[word] & solution[word]; bits != 0; bits &= bits - 1)
                saved += pivotCost[(word << 6) + BitOperations.TrailingZeroCount(bits)];
        }
        for (int word = 0; word < column.Length && saved > 0; word++)
        {
            for (ulong bits = column[word] & ~solution[word]; bits != 0 && saved > 0; bits &= bits - 1)
                saved -= pivotCost[(word << 6) + BitOperations.TrailingZeroCount(bits)];
        }
        return saved;
    }

    private bool HasBitOutside(ulong[] vector, ulong[] mask)
    {
        for (int word = 0; word < words; word++)
        {
            if ((vector[word] & ~mask[word]) != 0)
                return true;
        }
        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe void Add(ulong* sum, ulong* term, int length)
    {
        for (int word = 0; word < length; word += Vector<ulong>.Count)
            (Vector.Load(sum + word) ^ Vector.Load(term + word)).Store(sum + word);
    }

    private static void Reserve<T>(ref T[] array, int length)
    {
        if (array.Length < length)
            array = new T[length];
    }

    private static void Clear(ref ulong[] array, int length)
    {
        Reserve(ref array, length);
        array.AsSpan(0, length).Clear();
    }
}
