using System.Runtime.CompilerServices;

namespace ActorDecoder.Core;

/// <summary>
/// Bit operations on a view held in one word: <see cref="ulong"/> up to 64 squares and <see cref="UInt128"/>
/// beyond. The JIT compiles each width apart, so the wide one costs the narrow one nothing.
/// </summary>
internal static class Word
{
    // The generic conversions are long before the JIT trims them, and would use up its budget for inlining in the hot loops.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Low<T>(T word) where T : unmanaged, IBinaryInteger<T> =>
        typeof(T) == typeof(ulong) ? (ulong)(object)word : ulong.CreateTruncating(word);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Of<T>(ulong low) where T : unmanaged, IBinaryInteger<T> =>
        typeof(T) == typeof(ulong) ? (T)(object)low : typeof(T) == typeof(uint) ? (T)(object)(uint)low : T.CreateTruncating(low);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Weight<T>(T word) where T : unmanaged, IBinaryInteger<T> =>
        typeof(T) == typeof(ulong) ? BitOperations.PopCount((ulong)(object)word) : int.CreateTruncating(T.PopCount(word));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Lowest<T>(T word) where T : unmanaged, IBinaryInteger<T> =>
        typeof(T) == typeof(ulong)
            ? BitOperations.TrailingZeroCount((ulong)(object)word)
            : int.CreateTruncating(T.TrailingZeroCount(word));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Has<T>(T word, int bit) where T : unmanaged, IBinaryInteger<T> =>
        (uint.CreateTruncating(word >> bit) & 1) != 0;

    /// <summary>0 for the zero word and 1 for any other, without a branch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int OneIfSet<T>(T word) where T : unmanaged, IBinaryInteger<T> => Unsafe.BitCast<bool, byte>(word != T.Zero);

    /// <summary>The lowest <paramref name="count"/> bits set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Ones<T>(int count) where T : unmanaged, IBinaryInteger<T> =>
        count >= 8 * Unsafe.SizeOf<T>() ? T.AllBitsSet : (T.One << count) - T.One;

    /// <summary>The positions of the set bits, ascending, for a <c>foreach</c> without allocation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static SetBits<T> Support<T>(T word) where T : unmanaged, IBinaryInteger<T> => new(word);

    internal struct SetBits<T>(T rest) where T : unmanaged, IBinaryInteger<T>
    {
        public int Current { get; private set; }

        public readonly SetBits<T> GetEnumerator() => this;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool MoveNext()
        {
            if (rest == T.Zero)
                return false;
            Current = Lowest(rest);
            rest &= rest - T.One;
            return true;
        }
    }
}
