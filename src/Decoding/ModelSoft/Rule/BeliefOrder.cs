using System.Runtime.CompilerServices;

namespace ActorDecoder.Decoding;

/// <summary>Moves beliefs between the order of a view's cells and another. The caller vouches for the places.</summary>
internal static unsafe class BeliefOrder
{
    /// <summary>Sets target[i] to source[places[i]].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Gather(short* source, int[] places, short* target)
    {
        fixed (int* first = places)
        {
            int* place = first, end = first + places.Length;
            for (; place + 4 <= end; place += 4, target += 4)
            {
                target[0] = source[place[0]];
                target[1] = source[place[1]];
                target[2] = source[place[2]];
                target[3] = source[place[3]];
            }
            for (; place < end; place++, target++)
                *target = source[*place];
        }
    }

    /// <summary>Sets target[places[i]] to source[i], for a number of places that is a multiple of 4.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Scatter(short* source, int[] places, short* target)
    {
        fixed (int* first = places)
        {
            for (int* place = first, end = first + places.Length; place < end; place += 4, source += 4)
            {
                target[place[0]] = source[0];
                target[place[1]] = source[1];
                target[place[2]] = source[2];
                target[place[3]] = source[3];
            }
        }
    }
}
