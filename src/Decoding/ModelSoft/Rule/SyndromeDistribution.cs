using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace ActorDecoder.Decoding;

/// <summary>
/// The probability of each local syndrome, if each of a list of columns is added to it independently. A column c that is
/// added with probability p has the bias t = 1 − 2p. The Walsh-Hadamard transform of the distribution is then, at k, the
/// product of the biases of the columns with odd k·c. Those products come from butterflies that multiply, and one
/// ordinary transform turns them into the distribution. The three low bits of an index choose a lane.
/// </summary>
internal static unsafe class SyndromeDistribution
{
    private const int LaneBits = 3, Lanes = 1 << LaneBits;

    /// <summary>For each value c of the low bits, a mask of the lanes k with odd k·c.</summary>
    private static readonly Vector512<double>[] OddLanes =
    [
        .. from c in Enumerable.Range(0, Lanes)
           let masks = Enumerable.Range(0, Lanes).Select(k => -(long)(int.PopCount(k & c) & 1))
           select Vector512.Create(masks.ToArray()).AsDouble(),
    ];

    /// <summary>The length of a table for columns of so many bits. Its entries sum to this length too.</summary>
    public static int Length(int bits) => 1 << Math.Max(bits, LaneBits);

    /// <param name="bits">The number of bits of a column.</param>
    /// <param name="columns">The columns.</param>
    /// <param name="biases">Each column's bias.</param>
    /// <param name="table">Receives the distribution, times its <see cref="Length"/>.</param>
    /// <param name="scratch">Room for as many numbers again.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Compute(int bits, ReadOnlySpan<int> columns, double* biases, double* table, double* scratch)
    {
        // Each entry stands for some of the columns, and holds the products of those with odd and with even k·c.
        var odd = (Vector512<double>*)table;
        var even = (Vector512<double>*)scratch;
        nint vectors = Length(bits) / Lanes;
        var one = Vector512<double>.One;
        for (nint i = 0; i < vectors; i++)
        {
            odd[i] = one;
            even[i] = one;
        }
        var oddLanes = OddLanes;
        for (int i = 0; i < columns.Length; i++)
        {
            var bias = Vector512.Create(biases[i]);
            var isOdd = oddLanes[columns[i] & (Lanes - 1)];
            nint entry = columns[i] >> LaneBits;
            odd[entry] *= Vector512.ConditionalSelect(isOdd, bias, one);
            even[entry] *= Vector512.ConditionalSelect(isOdd, one, bias);
        }

        nint stride = 1;
        for (; 4 * stride < vectors; stride *= 4)
            MultiplyTwoBits(odd, even, vectors, stride);
        if (4 * stride == vectors)
            TurnAtTwoBits(odd, even, stride);
        else if (2 * stride == vectors)
            TurnAtOneBit(odd, even, stride);
        for (stride /= 4; stride > 0; stride /= 4)
            AddTwoBits(odd, vectors, stride);
        for (nint i = 0; i < vectors; i++)
            odd[i] = AddLaneBits(odd[i]);
    }

    /// <summary>Two stages of the products. Where k and c both have a bit, odd and even change places.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MultiplyTwoBits(Vector512<double>* odd, Vector512<double>* even, nint vectors, nint stride)
    {
        for (nint start = 0; start < vectors; start += 4 * stride)
        {
            for (nint a = start; a < start + stride; a++)
            {
                nint b = a + stride, c = b + stride, d = c + stride;
                Vector512<double> oddA = odd[a], oddB = odd[b], evenA = even[a], evenB = even[b];
                Vector512<double> lowOdd0 = oddA * oddB, lowEven0 = evenA * evenB;
                Vector512<double> lowOdd1 = oddA * evenB, lowEven1 = evenA * oddB;
                Vector512<double> oddC = odd[c], oddD = odd[d], evenC = even[c], evenD = even[d];
                Vector512<double> highOdd0 = oddC * oddD, highEven0 = evenC * evenD;
                Vector512<double> highOdd1 = oddC * evenD, highEven1 = evenC * oddD;
                odd[a] = lowOdd0 * highOdd0;
                odd[b] = lowOdd1 * highOdd1;
                odd[c] = lowOdd0 * highEven0;
                odd[d] = lowOdd1 * highEven1;
                even[a] = lowEven0 * highEven0;
                even[b] = lowEven1 * highEven1;
                even[c] = lowEven0 * highOdd0;
                even[d] = lowEven1 * highOdd1;
            }
        }
    }

    /// <summary>The last two stages of the products, which need only the odd ones, and the first two of the sums.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void TurnAtTwoBits(Vector512<double>* odd, Vector512<double>* even, nint stride)
    {
        for (nint a = 0; a < stride; a++)
        {
            nint b = a + stride, c = b + stride, d = c + stride;
            Vector512<double> low0 = odd[a] * odd[b], low1 = odd[a] * even[b];
            Vector512<double> oddC = odd[c], oddD = odd[d], evenC = even[c], evenD = even[d];
            StoreSums(
                odd + a, stride, low0 * (oddC * oddD), low1 * (oddC * evenD), low0 * (evenC * evenD), low1 * (evenC * oddD));
        }
    }

    /// <summary>The last stage of the products and the first of the sums.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void TurnAtOneBit(Vector512<double>* odd, Vector512<double>* even, nint stride)
    {
        for (nint a = 0; a < stride; a++)
        {
            Vector512<double> low = odd[a] * odd[a + stride], high = odd[a] * even[a + stride];
            odd[a] = low + high;
            odd[a + stride] = low - high;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddTwoBits(Vector512<double>* table, nint vectors, nint stride)
    {
        for (nint start = 0; start < vectors; start += 4 * stride)
        {
            for (var first = table + start; first < table + start + stride; first++)
                StoreSums(first, stride, first[0], first[stride], first[2 * stride], first[3 * stride]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void StoreSums(
        Vector512<double>* first, nint stride, Vector512<double> a, Vector512<double> b, Vector512<double> c, Vector512<double> d)
    {
        Vector512<double> lowSum = a + b, lowDifference = a - b, highSum = c + d, highDifference = c - d;
        first[0] = lowSum + highSum;
        first[stride] = lowDifference + highDifference;
        first[2 * stride] = lowSum - highSum;
        first[3 * stride] = lowDifference - highDifference;
    }

    /// <summary>The three stages of the sums within one vector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<double> AddLaneBits(Vector512<double> x)
    {
        if (!Avx512F.IsSupported)
        {
            Vector256<double> low = AddLaneBits(x.GetLower()), high = AddLaneBits(x.GetUpper());
            return Vector512.Create(low + high, low - high);
        }

        // A product with ±1 is exact, so fusing it with the sum changes nothing.
        x = Avx512F.FusedMultiplyAdd(x, Vector512.Create(1.0, -1, 1, -1, 1, -1, 1, -1), Avx512F.Permute2x64(x, 0b0101_0101));
        x = Avx512F.FusedMultiplyAdd(x, Vector512.Create(1.0, 1, -1, -1, 1, 1, -1, -1), Avx512F.Permute4x64(x, 0b01_00_11_10));
        var otherHalf = Avx512F.Shuffle4x128(x, x, 0b01_00_11_10);
        return Avx512F.FusedMultiplyAdd(x, Vector512.Create(1.0, 1, 1, 1, -1, -1, -1, -1), otherHalf);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<double> AddLaneBits(Vector256<double> x)
    {
        if (!Avx2.IsSupported)
        {
            Vector128<double> low = AddLaneBit(x.GetLower()), high = AddLaneBit(x.GetUpper());
            return Vector256.Create(low + high, low - high);
        }
        x = (x * Vector256.Create(1.0, -1, 1, -1)) + Avx.Permute(x, 0b0101);
        return (x * Vector256.Create(1.0, 1, -1, -1)) + Avx2.Permute4x64(x, 0b01_00_11_10);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<double> AddLaneBit(Vector128<double> x) =>
        (x * Vector128.Create(1.0, -1)) + Vector128.Shuffle(x, Vector128.Create(1L, 0));
}
