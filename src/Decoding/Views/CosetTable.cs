using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace ActorDecoder.Decoding;

/// <summary>
/// For each local syndrome of one view code, the lightest word that has it; among equals, the smallest bit mask.
/// </summary>
internal sealed class CosetTable<T> where T : unmanaged, IBinaryInteger<T>
{
    private const int MostBitsForLeaders = 16;
    private const ushort Unreached = 0xFEFF;
    private static readonly ConditionalWeakTable<ViewCode, Lazy<CosetTable<T>>> Tables = [];

    // For each syndrome, the weight and the highest square of its lightest word: see Unwind.
    private readonly ushort[] keys;
    private readonly uint[] squareSyndromes, byteSyndromes;

    // The lightest words themselves, where there are few enough.
    private readonly T[]? leaders;
    private readonly int bytes;

    private CosetTable(ViewCode code)
    {
        (squareSyndromes, bytes) = (code.SquareSyndromes, (code.Squares + 7) / 8);
        byteSyndromes = new uint[256 * bytes];
        for (int square = 0; square < code.Squares; square++)
        {
            for (int value = 0; value < 256; value++)
                byteSyndromes[(256 * (square / 8)) + value] ^= Word.Has(value, square % 8) ? squareSyndromes[square] : 0;
        }

        keys = new ushort[Math.Max(1 << code.SyndromeBits, Vector128<ushort>.Count)];
        keys.AsSpan(1).Fill(Unreached);
        for (int square = 0; square < code.Squares; square++)
            AllowSquare(square);
        if (code.SyndromeBits <= MostBitsForLeaders)
            leaders = [.. Enumerable.Range(0, 1 << code.SyndromeBits).Select(syndrome => Unwind((uint)syndrome))];
    }

    /// <summary>The one table of a view code, built on first use and shared by all threads.</summary>
    public static CosetTable<T> Of(ViewCode code) => Tables.GetValue(code, static view => new(() => new(view))).Value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint Syndrome(T word)
    {
        uint syndrome = 0;
        for (int i = 0; i < bytes; i++, word >>= 8)
            syndrome ^= byteSyndromes[(256 * i) + (byte)Word.Low(word)];
        return syndrome;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Lightest(uint syndrome) => leaders is null ? Unwind(syndrome) : leaders[syndrome];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int LeastWeight(uint syndrome) => keys[syndrome] >> 8;

    /// <summary>
    /// False only if no word of at most <paramref name="weight"/> among the first <paramref name="squares"/> has the syndrome.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MayReach(uint syndrome, int weight, int squares) => keys[syndrome] <= (weight << 8) + squares;

    // A syndrome's key is 256 × the lightest word's weight + 1 + its highest square, so the least key also breaks ties.
    // What is left without that square is again a lightest word, which makes two bytes a syndrome enough.
    private T Unwind(uint syndrome)
    {
        T word = T.Zero;
        while (syndrome != 0)
        {
            int square = (keys[syndrome] & 0xFF) - 1;
            word |= T.One << square;
            syndrome ^= squareSyndromes[square];
        }
        return word;
    }

    // Lets the words use one more square: each syndrome s may now be reached from s + the square's syndrome.
    private void AllowSquare(int square)
    {
        var blocks = MemoryMarshal.Cast<ushort, Vector128<ushort>>(keys.AsSpan());
        int blockShift = (int)(squareSyndromes[square] >> 3);
        var lanes = Vector128<ushort>.Indices ^ Vector128.Create((ushort)(squareSyndromes[square] & 7));
        var weightOnly = Vector128.Create((ushort)0xFF00);
        var step = Vector128.Create((ushort)(0x100 + square + 1));
        for (int block = 0; block < blocks.Length; block++)
        {
            int partner = block ^ blockShift;
            if (partner < block)
                continue;
            var (own, other) = (blocks[block], blocks[partner]);
            blocks[block] = Vector128.Min(own, (Vector128.Shuffle(other, lanes) & weightOnly) + step);
            blocks[partner] = Vector128.Min(other, (Vector128.Shuffle(own, lanes) & weightOnly) + step);
        }
    }
}
