using System.Buffers;
using System.Runtime.InteropServices;

namespace ActorDecoder.Decoding;

/// <summary>Deals a job's syndromes out to the checking vertices.</summary>
internal static class LocalSyndromes
{
    private const int PointsAtATime = 32, ShotsAhead = 8;

    // Keeps the vertices' lists from all starting in the same cache set.
    private const int Padding = 8;

    /// <summary>
    /// For each checking vertex, its non-zero syndromes by ascending shot. A vertex with none gets no parcel, and sleeps on.
    /// </summary>
    public static List<Parcel> Deal<T>(CodeLayout code, DecodeJob job) where T : unmanaged, IBinaryInteger<T>
    {
        List<Parcel> parcels = [];
        var found = ArrayPool<ShotWord<T>>.Shared.Rent(PointsAtATime * (job.Count + Padding));
        foreach (var batch in job.Batches)
        {
            foreach (var c in batch.Errors.CheckingClasses())
            {
                // A few vertices at a time: their bits share a cache line in each shot's row.
                for (int first = 0; first < code.Complex.Size; first += PointsAtATime)
                {
                    var counts = Find(batch.Syndromes, job.Count, code.FirstCheck(c, first), code.CheckBits(c),
                        Math.Min(PointsAtATime, code.Complex.Size - first), found);
                    for (int i = 0; i < counts.Length; i++)
                    {
                        if (counts[i] == 0)
                            continue;
                        var words = MemoryMarshal.Cast<ShotWord<T>, uint>(found.AsSpan(i * (job.Count + Padding), counts[i]));
                        parcels.Add(new(VertexId.Of(c, first + i), job.Inputs.Take(words.Length)));
                        words.CopyTo(parcels[^1].Words);
                    }
                }
            }
        }
        ArrayPool<ShotWord<T>>.Shared.Return(found);
        return parcels;
    }

    /// <summary>
    /// Lists the non-zero syndromes of some consecutive vertices, each vertex in its own stretch of
    /// <paramref name="found"/>, and returns how many each has.
    /// </summary>
    private static int[] Find<T>(BitMatrix syndromes, int shots, int firstBit, int bits, int points, ShotWord<T>[] found)
        where T : unmanaged, IBinaryInteger<T>
    {
        int[] ends = [.. Enumerable.Range(0, points).Select(i => i * (shots + Padding))];
        var wordsRead = (firstBit >> 6)..(((firstBit + (points * bits)) >> 6) + 1);
        for (int shot = 0; shot < shots; shot++)
        {
            var row = syndromes[shot];
            Prefetch.Soon<ulong>(syndromes[Math.Min(shot + ShotsAhead, shots - 1)][wordsRead]);
            for (int i = 0, offset = firstBit; i < ends.Length; i++, offset += bits)
            {
                // Always write, and count only what is not zero: a branch here would be mispredicted a third of the time.
                T syndrome = Bits.ReadField<T>(row, offset, bits);
                int place = ends[i];
                found[place] = new(shot, syndrome);
                ends[i] = place + Word.OneIfSet(syndrome);
            }
        }
        return [.. ends.Select((end, i) => end - (i * (shots + Padding)))];
    }
}
