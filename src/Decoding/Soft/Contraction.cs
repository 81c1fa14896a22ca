using System.Runtime.CompilerServices;

namespace ActorDecoder.Decoding;

/// <summary>Places in three tables, or offsets within them: a product of a left and a right entry is added to a target entry.</summary>
internal readonly record struct Slots(int Target, int Left, int Right)
{
    public static Slots operator ^(Slots x, Slots y) => new(x.Target ^ y.Target, x.Left ^ y.Left, x.Right ^ y.Right);
}

/// <summary>
/// One step through a trellis: target = Σ left · right over the edges of a section. The edges form a vector space,
/// and each table starts at a multiple of its size, so the terms of every sum lie at the same XOR offsets from its first.
/// Where several sums are an XOR convolution of the same entries, they are taken together and load each entry once.
/// </summary>
internal sealed unsafe class Contraction
{
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    private readonly Slots[] firsts, terms;

    // Each gives the step from one entry of a convolution to another, in all three tables.
    private readonly Slots[] butterflies;

    /// <param name="edges">A basis of the edges, each as its index in the three tables.</param>
    /// <param name="tables">Where the tables start, for each of some trellises of one shape.</param>
    /// <param name="slotBytes">The size of a slot.</param>
    public Contraction(Slots[] edges, IEnumerable<Slots> tables, int slotBytes)
    {
        var (across, within) = Split(edges, edge => edge.Target);

        // A step between two terms of a sum is a butterfly if its change on the right alone leads to another sum.
        var sameLeft = Span(Split(edges, edge => edge.Left).Kernel).Where(edge => edge.Target != 0).ToLookup(edge => edge.Right);
        List<Slots> found = [];
        foreach (var term in Span(within).Where(term => term.Left != 0 && term.Right != 0 && sameLeft.Contains(term.Right)))
        {
            var next = term with { Target = sameLeft[term.Right].First().Target };
            if (found.Count < 2 && found.All(other => other.Target != next.Target && other.Left != next.Left))
                found.Add(next);
        }

        // What the butterflies span is taken in one go, so the sums and terms to list are the rest.
        var sums = Span(Split([.. found.Select(step => step with { Left = 0 }), .. across], edge => edge.Target).Pivots[found.Count..]);
        var rest = Split([.. found.Select(step => step with { Target = 0 }), .. within], edge => ((long)edge.Left << 32) + edge.Right);
        firsts = [.. from table in tables from sum in sums select InBytes(table ^ sum)];
        terms = [.. Span(rest.Pivots[found.Count..]).Select(InBytes)];
        butterflies = [.. found.Select(InBytes)];

        Slots InBytes(Slots slots) => new(slots.Target * slotBytes, slots.Left * slotBytes, slots.Right * slotBytes);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Run<T>(byte* memory) where T : unmanaged, ILanes<T>
    {
        if (butterflies.Length == 2)
            ConvolveFours<T>(memory);
        else if (butterflies.Length == 1 && terms.Length == 1)
            ConvolvePairs<T>(memory);
        else if (butterflies.Length == 1)
            ConvolveManyPairs<T>(memory);
        else if (terms.Length == 1)
            Multiply<T>(memory);
        else
            Sum<T>(memory);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref T At<T>(byte* memory, int offset) where T : unmanaged => ref *(T*)(memory + (uint)offset);

    [MethodImpl(Hot)]
    private void Multiply<T>(byte* memory) where T : unmanaged, ILanes<T>
    {
        foreach (var first in firsts)
            At<T>(memory, first.Target) = At<T>(memory, first.Left) * At<T>(memory, first.Right);
    }

    [MethodImpl(Hot)]
    private void Sum<T>(byte* memory) where T : unmanaged, ILanes<T>
    {
        var (offsets, (_, stepLeft, stepRight)) = (terms, terms[1]);
        foreach (var first in firsts)
        {
            T sum = default;
            for (int i = 0; i < offsets.Length; i += 2)
            {
                int left = first.Left ^ offsets[i].Left, right = first.Right ^ offsets[i].Right;
                sum += (At<T>(memory, left) * At<T>(memory, right)) + (At<T>(memory, left ^ stepLeft) * At<T>(memory, right ^ stepRight));
            }
            At<T>(memory, first.Target) = sum;
        }
    }

    [MethodImpl(Hot)]
    private void ConvolvePairs<T>(byte* memory) where T : unmanaged, ILanes<T>
    {
        var step = butterflies[0];
        foreach (var first in firsts)
        {
            T l0 = At<T>(memory, first.Left), l1 = At<T>(memory, first.Left ^ step.Left);
            T r0 = At<T>(memory, first.Right), r1 = At<T>(memory, first.Right ^ step.Right);
            At<T>(memory, first.Target) = (l0 * r0) + (l1 * r1);
            At<T>(memory, first.Target ^ step.Target) = (l0 * r1) + (l1 * r0);
        }
    }

    [MethodImpl(Hot)]
    private void ConvolveManyPairs<T>(byte* memory) where T : unmanaged, ILanes<T>
    {
        var step = butterflies[0];
        foreach (var first in firsts)
        {
            T t0 = default, t1 = default;
            foreach (var term in terms)
            {
                int left = first.Left ^ term.Left, right = first.Right ^ term.Right;
                T l0 = At<T>(memory, left), l1 = At<T>(memory, left ^ step.Left);
                T r0 = At<T>(memory, right), r1 = At<T>(memory, right ^ step.Right);
                t0 += (l0 * r0) + (l1 * r1);
                t1 += (l0 * r1) + (l1 * r0);
            }
            At<T>(memory, first.Target) = t0;
            At<T>(memory, first.Target ^ step.Target) = t1;
        }
    }

    [MethodImpl(Hot)]
    private void ConvolveFours<T>(byte* memory) where T : unmanaged, ILanes<T>
    {
        Slots one = butterflies[0], two = butterflies[1];
        foreach (var first in firsts)
        {
            T t0 = default, t1 = default, t2 = default, t3 = default;
            foreach (var term in terms)
            {
                int left = first.Left ^ term.Left, right = first.Right ^ term.Right;
                T l0 = At<T>(memory, left), l1 = At<T>(memory, left ^ one.Left);
                T l2 = At<T>(memory, left ^ two.Left), l3 = At<T>(memory, left ^ two.Left ^ one.Left);
                T r0 = At<T>(memory, right), r1 = At<T>(memory, right ^ one.Right);
                T r2 = At<T>(memory, right ^ two.Right), r3 = At<T>(memory, right ^ two.Right ^ one.Right);
                t0 += (l0 * r0) + (l1 * r1) + ((l2 * r2) + (l3 * r3));
                t1 += (l0 * r1) + (l1 * r0) + ((l2 * r3) + (l3 * r2));
                t2 += (l0 * r2) + (l1 * r3) + ((l2 * r0) + (l3 * r1));
                t3 += (l0 * r3) + (l1 * r2) + ((l2 * r1) + (l3 * r0));
            }
            At<T>(memory, first.Target) = t0;
            At<T>(memory, first.Target ^ one.Target) = t1;
            At<T>(memory, first.Target ^ two.Target) = t2;
            At<T>(memory, first.Target ^ two.Target ^ one.Target) = t3;
        }
    }

    /// <summary>Elimination on a linear key: a basis of the same span, as vectors with independent keys and vectors with none.</summary>
    private static (Slots[] Pivots, Slots[] Kernel) Split(Slots[] vectors, Func<Slots, long> key)
    {
        List<Slots> pivots = [], kernel = [];
        foreach (var vector in vectors)
        {
            var rest = pivots.Aggregate(vector, (sum, pivot) => Word.Has(key(sum), Word.Lowest(key(pivot))) ? sum ^ pivot : sum);
            (key(rest) == 0 ? kernel : pivots).Add(rest);
        }
        return ([.. pivots], [.. kernel]);
    }

    private static List<Slots> Span(Slots[] basis)
    {
        List<Slots> all = [default];
        foreach (var vector in basis)
            all.AddRange([.. all.Select(sum => sum ^ vector)]);
        return all;
    }
}
