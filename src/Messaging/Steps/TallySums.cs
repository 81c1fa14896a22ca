using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ActorDecoder.Messaging;

/// <summary>Adds up tallies by shot. It belongs to one thread at a time.</summary>
internal sealed class TallySums
{
    // For each shot, the eight counts of a Tally<int> in their order, as a vector, so that one addition takes in all.
    private Vector256<int>[] sums = [];

    // A bit for each shot that has a tally, so that a step with few of them costs little.
    private ulong[] counted = [];

    /// <summary>The number of shots that it has room for.</summary>
    public int Capacity => sums.Length;

    public void MakeRoom(int shots)
    {
        if (shots <= sums.Length)
            return;
        Array.Resize(ref sums, (int)BitOperations.RoundUpToPowerOf2((uint)shots));
        Array.Resize(ref counted, (sums.Length + 63) / 64);
    }

    /// <summary>Adds a tally of a shot for which room was made.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Tally<ushort> tally)
    {
        var (shot, messages, values, flips, steering) = tally;
        counted[shot >> 6] |= 1UL << shot;
        sums[shot] += Vector256.Create(
            0, messages.First, messages.Second, messages.Third, values, flips, steering.First, (int)steering.Second);
    }

    public void Add(ReadOnlySpan<Tally<int>> tallies)
    {
        foreach (ref readonly var tally in tallies)
        {
            MakeRoom(tally.Shot + 1);
            counted[tally.Shot >> 6] |= 1UL << tally.Shot;
            sums[tally.Shot] += Unsafe.BitCast<Tally<int>, Vector256<int>>(tally);
        }
    }

    /// <summary>Lists the sums by ascending shot, returns their number, and starts again from nothing.</summary>
    /// <param name="list">Room for <see cref="Capacity"/> sums.</param>
    public int Drain(Span<Tally<int>> list)
    {
        int count = 0;
        foreach (int shot in Bits.Support(counted))
        {
            list[count++] = Unsafe.BitCast<Vector256<int>, Tally<int>>(sums[shot].WithElement(0, shot));
            sums[shot] = default;
        }
        Array.Clear(counted);
        return count;
    }
}
