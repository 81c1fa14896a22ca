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
    private readonly List<int> dependentFaults = [];
    private int[] order = [], pivotRows = [], pivotFault = [], pivotCost = [], hits = [];

    // All vectors have a bit for each row, that is for each of the region's detectors, and the same number of words.
    private int words, pivots;

    // The row operations so far, as the image of each unit vector. Only those of the pivots' rows have changed.
    private ulong[] images = [];

    // The dependent faults' columns after the row operations: the pivots whose faults sum to the same column.
    private ulong[] dependents = [];
    private ulong[] target = [], isPivot = [], isTouched = [];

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
        (words, pivots) = ((rows + bitsPerVector - 1) / bitsPerVector * Vector<ulong>.Count, 0);
        dependentFaults.Clear();
        Clear(ref images, rows * words);
        Clear(ref target, words);
        Clear(ref isPivot, words);
        Clear(ref isTouched, words);
        Reserve(ref dependents, ((int)(FaultsPerDetector * rows) + 2) * words);
        Reserve(ref pivotRows, rows);
        Reserve(ref pivotFault, rows);
        Reserve(ref pivotCost, rows);
        Reserve(ref hits, rows + 1);

        for (int row = 0; row < rows; row++)
            Bits.Flip(images.AsSpan(row * words), row);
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
        fixed (ulong* column = &dependents[dependentFaults.Count * length], image = images, goal = target)
        {
            var detectors = layout.DetectorsOfFault[fault];
            for (int word = 0; word < length; word += Vector<ulong>.Count)
            {
                var sum = Vector<ulong>.Zero;
                foreach (int detector in detectors)
                    sum ^= Vector.Load(image + (rowOfDetector[detector] * length) + word);
                sum.Store(column + word);
            }

            int pivot = ChoosePivot(new ReadOnlySpan<ulong>(column, length));
            if (pivot < 0)
            {
                if (keepDependent)
                    dependentFaults.Add(fault);
                return false;
            }

            // The new row operation adds the pivot's row to the column's other rows.
            int count = 0;
            if (Bits.Get(isTouched, pivot))
            {
                var (rows, found) = (pivotRows, hits);
                for (int i = 0; i < pivots; i++)
                {
                    found[count] = rows[i];
                    count += (int)(image[(rows[i] * length) + (pivot >> 6)] >> pivot) & 1;
                }
            }
            hits[count++] = pivot;
            column[pivot >> 6] ^= 1UL << pivot;
            foreach (int row in hits.AsSpan(0, count))
                Add(image + (row * length), column, length);
            if (Bits.Get(target, pivot))
                Add(goal, column, length);
            for (int word = 0; word < length; word++)
                isTouched[word] |= column[word];

            Bits.Flip(isPivot, pivot);
            (pivotRows[pivots++], pivotFault[pivot], pivotCost[pivot]) = (pivot, fault, cost);
            return true;
        }
    }

    /// <summary>A row of the column that is no pivot yet, or −1. One that no image has been added to saves a search.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int ChoosePivot(ReadOnlySpan<ulong> column)
    {
        int pivot = -1;
        for (int word = 0; word < column.Length; word++)
        {
            ulong free = column[word] & ~isPivot[word];
            if (free == 0)
                continue;
            if ((free & ~isTouched[word]) != 0)
                return (word << 6) + BitOperations.TrailingZeroCount(free & ~isTouched[word]);
            pivot = (word << 6) + BitOperations.TrailingZeroCount(free);
        }
        return pivot;
    }

    /// <summary>Keeps making the exchange that saves most, and lists the dependent faults that end up in the solution.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Exchange(short[] costs, List<int> solution)
    {
        while (true)
        {
            var (best, mostSaved) = (-1, 0);
            for (int i = 0; i < dependentFaults.Count; i++)
            {
                int saved = Saving(dependents.AsSpan(i * words, words), costs[dependentFaults[i]], mostSaved);
                if (saved > mostSaved && !solution.Contains(dependentFaults[i]))
                    (best, mostSaved) = (i, saved);
            }
            if (best < 0)
                return;
            Bits.Add(target, dependents.AsSpan(best * words, words));
            solution.Add(dependentFaults[best]);
        }
    }

    /// <summary>
    /// What a dependent fault saves by joining the solution, or any number up to the bound if it saves no more.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Saving(ReadOnlySpan<ulong> column, int cost, int bound)
    {
        int saved = -cost;
        for (int word = 0; word < column.Length; word++)
        {
            for (ulong leaving = column[word] & target[word]; leaving != 0; leaving &= leaving - 1)
                saved += pivotCost[(word << 6) + BitOperations.TrailingZeroCount(leaving)];
        }
        for (int word = 0; word < column.Length && saved > bound; word++)
        {
            for (ulong joining = column[word] & ~target[word]; joining != 0 && saved > bound; joining &= joining - 1)
                saved -= pivotCost[(word << 6) + BitOperations.TrailingZeroCount(joining)];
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
