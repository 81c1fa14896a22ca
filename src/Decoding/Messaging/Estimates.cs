using System.Runtime.CompilerServices;

namespace ActorDecoder.Decoding;

/// <summary>Adds the output class's views to a job's corrections.</summary>
internal static class Estimates
{
    private const int CachedQubits = 8 * (256 << 10), QubitsPerCacheLine = 512, VerticesAhead = 2;

    /// <summary>Estimates come by vertex and corrections lie by shot, so it takes as many shots at a time as the cache holds.</summary>
    public static void Add<T>(CodeLayout code, DecodeJob job, IReadOnlyList<Parcel> parcels) where T : unmanaged, IBinaryInteger<T>
    {
        Parcel[] rest = [.. parcels];
        long estimates = rest.Sum(parcel => (long)parcel.Words.As<ShotWord<T>>().Length);
        bool dense = estimates * QubitsPerCacheLine >= (long)job.Count * code.Qubits;
        int shotsAtATime = dense ? Math.Max(16, CachedQubits / code.Qubits) : job.Count, passes = (job.Count + shotsAtATime - 1) / shotsAtATime;
        for (int first = 0; first < job.Count; first += shotsAtATime)
        {
            int end = Math.Min(job.Count, first + shotsAtATime);
            for (int shot = first; shot < end && dense; shot++)
                Prefetch.Soon<ulong>(job.Batches[0].Corrections[shot]);
            for (int i = 0; i < rest.Length; i++)
            {
                var coming = rest[Math.Min(i + VerticesAhead, rest.Length - 1)].Words;
                Prefetch.Soon<uint>(coming.AsSpan(0, Math.Min(coming.Count / passes, 256)));
                var (vertex, words) = rest[i];
                int done = Add(code.Complex, vertex, words.As<ShotWord<T>>(), job.CheckedBy(VertexId.Class(vertex)).Corrections, end);
                rest[i] = new(vertex, words[(done * Unsafe.SizeOf<ShotWord<T>>() / sizeof(uint))..]);
            }
            passes--;
        }
    }

    // Adds the leading estimates of shots before `end`, and returns their number.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static int Add<T>(SquareComplex complex, int vertex, ReadOnlySpan<ShotWord<T>> estimates, BitMatrix corrections, int end)
        where T : unmanaged, IBinaryInteger<T>
    {
        var (c, g) = (VertexId.Class(vertex), VertexId.Point(vertex));
        int count = 0;
        for (; count < estimates.Length && estimates[count].Shot < end; count++)
            complex.AddView(c, g, estimates[count].Word, corrections[estimates[count].Shot]);
        return count;
    }
}
