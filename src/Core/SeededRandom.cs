using System.Runtime.CompilerServices;

namespace ActorDecoder.Core;

/// <summary>
/// SplitMix64. Seeded codes and resumed simulations depend on this exact sequence, which
/// <see cref="Random"/> does not promise across versions of .NET.
/// </summary>
/// <param name="seed">The user's seed.</param>
/// <param name="stream">Selects one of many unrelated sequences of that seed, such as a shot's.</param>
internal struct SeededRandom(ulong seed, ulong stream = 0)
{
    private const ulong Increment = 0x9E3779B97F4A7C15;
    private ulong state = Mix(Mix(seed + Increment) + (stream * Increment));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong Next() => Mix(state += Increment);

    /// <summary>A number from 0 to <paramref name="bound"/> − 1.</summary>
    public int Below(int bound) => (int)Math.BigMul(Next(), (ulong)bound, out _);

    /// <summary>A number in [0, 1).</summary>
    public double Fraction() => (Next() >> 11) * (1.0 / (1L << 53));

    public void Shuffle<T>(Span<T> items)
    {
        for (int i = items.Length - 1; i > 0; i--)
        {
            int j = Below(i + 1);
            (items[i], items[j]) = (items[j], items[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Mix(ulong x)
    {
        x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9;
        x = (x ^ (x >> 27)) * 0x94D049BB133111EB;
        return x ^ (x >> 31);
    }
}
