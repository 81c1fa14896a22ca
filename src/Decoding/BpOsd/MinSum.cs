using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ActorDecoder.Decoding;

/// <summary>
/// Min-sum belief propagation with all checks updated at once. Each lane of a vector works on a shot of its own, and a lane's
/// result does not depend on the others. A ratio is log2(P(no error) / P(error)) of a column: a qubit or a fault.
/// </summary>
internal sealed class MinSum<T>(SparseMatrix checks) where T : unmanaged, ILanes<T>
{
    private const float Scaling = 0.625f;

    /// <summary>Stands in for infinity, which would turn into NaN at the first difference.</summary>
    private const float Certain = 1e6f;

    // By check: the sign bit where the syndrome has a one.
    private readonly T[] syndromes = new T[checks.Rows];

    // By entry of the matrix: what the check last told the column.
    private readonly T[] messages = new T[checks.Entries];

    private readonly T[] priors = new T[checks.Columns];
    private T[] ratios = new T[checks.Columns], earlierRatios = new T[checks.Columns];

    // All ones in the lanes whose messages belong to their present shot.
    private T hasMessages;

    // The sign bit in the lanes whose earlier ratios break a check.
    private T broken;

    /// <summary>Gives a lane a new shot.</summary>
    public void Start(int lane, ReadOnlySpan<ulong> syndrome, ReadOnlySpan<float> priorRatios)
    {
        for (int check = 0; check < syndromes.Length; check++)
            Lane(ref syndromes[check], lane) = Bits.Get(syndrome, check) ? -0f : 0f;
        for (int column = 0; column < priors.Length; column++)
            Lane(ref ratios[column], lane) = Lane(ref priors[column], lane) = priorRatios[column];
        Lane(ref hasMessages, lane) = 0;
    }

    /// <summary>Runs one round in every lane. On the way it tests the ratios that it starts from.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Round()
    {
        (ratios, earlierRatios) = (earlierRatios, ratios);
        T[] earlier = earlierRatios, sums = ratios;
        priors.CopyTo(sums, 0);
        T signBit = T.Integer(int.MinValue), sizeBits = T.Integer(int.MaxValue), minusOne = T.Integer(-1);
        T kept = hasMessages, anyBroken = default;
        int firstEntry = 0;
        for (int check = 0; check < syndromes.Length; check++)
        {
            var row = checks[check];
            var said = messages.AsSpan(firstEntry, row.Length);
            firstEntry += row.Length;

            // What each column tells the check: the product of the signs, and the two least sizes.
            T signs = syndromes[check], parity = signs;
            T least = T.Float(Certain), second = least;
            for (int i = 0; i < row.Length; i++)
            {
                T ratio = earlier[row[i]];
                T heard = ratio - (said[i] & kept);
                said[i] = heard;
                signs ^= heard;
                second = T.Clamp(heard & sizeBits, least, second);
                least = T.Clamp(heard & sizeBits, default, least);

                // As an integer, only +0 gains the sign bit by losing 1. So this has the sign bit where ratio ≤ 0.
                parity ^= ratio | T.AddIntegers(ratio, minusOne);
            }
            anyBroken |= parity;

            // A column hears the least size among the others, which is the second least if its own is the least.
            for (int i = 0; i < row.Length; i++)
            {
                T heard = said[i];
                T isLeast = T.AddIntegers((heard & sizeBits) ^ least, minusOne) >> 31;
                T size = least ^ ((least ^ second) & isLeast);
                T message = T.Float(Scaling) * (size | ((signs ^ heard) & signBit));
                said[i] = message;
                sums[row[i]] += message;
            }
        }
        (broken, hasMessages) = (anyBroken, minusOne);
    }

    /// <summary>Whether the columns whose ratios were at most 0 before the last round have the lane's syndrome.</summary>
    public bool WasSolved(int lane) => !float.IsNegative(Lane(ref broken, lane));

    /// <summary>Copies a lane's ratios from before the last round.</summary>
    public void CopyEarlierRatios(int lane, Span<float> target)
    {
        for (int column = 0; column < target.Length; column++)
            target[column] = Lane(ref earlierRatios[column], lane);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref float Lane(ref T vector, int lane) => ref MemoryMarshal.Cast<T, float>(new Span<T>(ref vector))[lane];
}
