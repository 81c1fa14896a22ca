using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace ActorDecoder.Decoding;

/// <summary>What one vertex knows of the attempts in one block of <see cref="Places"/>.</summary>
internal sealed class VertexBlock(int squares, Ring outgoing)
{
    private const uint AllPlaces = (1u << Places.PerBlock) - 1;

    // The places that may hold something. A new block may be filled by a message about any of them.
    private uint used = AllPlaces;

    /// <summary>A vector for each square with a lane for each place, and after those the lines as they were last sent.</summary>
    public uint[] Memory { get; } = new uint[(squares + (outgoing.Lines * outgoing.VectorsPerLine)) * Places.PerBlock];

    public Span<Vector512<uint>> Beliefs => Vectors[..squares];

    private Span<Vector512<uint>> Vectors => MemoryMarshal.Cast<uint, Vector512<uint>>(Memory.AsSpan());

    /// <summary>Where the squares of each place lie in <see cref="Memory"/>, as a <see cref="ViewQueue"/> needs it.</summary>
    public static int[] Indices(int squares) =>
        [.. Enumerable.Range(0, Places.PerBlock * squares).Select(i => (i % squares * Places.PerBlock) + (i / squares))];

    /// <summary>Forgets all but the running places.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Keep(uint running)
    {
        if ((used & ~running) != 0)
        {
            var bits = Vector512.Create(1u, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768);
            var kept = Vector512.Equals(Vector512.Create(running) & bits, bits);
            foreach (ref var vector in Vectors)
                vector &= kept;
        }
        used = running;
    }

    /// <summary>Makes the block as good as new.</summary>
    public void Clear()
    {
        Array.Clear(Memory);
        used = AllPlaces;
    }

    /// <summary>Sends each line that has changed in some place, and returns how many lines changed in each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Vector512<uint> Send(int block, Outbox outbox)
    {
        var vectors = Vectors;
        Vector512<uint> counts = default;
        for (int line = 0; line < outgoing.Lines; line++)
        {
            var sent = vectors.Slice(squares + (line * outgoing.VectorsPerLine), outgoing.VectorsPerLine);
            var changed = outgoing.Pack(vectors, line, sent);
            if (changed == Vector512<uint>.Zero)
                continue;
            counts -= changed;
            var message = outbox.Edges[outgoing.FirstEdge + line].Append(outgoing.WordsPerMessage);
            message[0] = (uint)block;
            MemoryMarshal.Cast<Vector512<uint>, uint>(sent).CopyTo(message[1..]);
        }
        return counts;
    }

    /// <summary>A mask of the places in which a class has decided that a square is in error.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint Decided(int square, VertexClass c) =>
        (uint)(Vectors[square] << (31 - Belief.Shift(c))).ExtractMostSignificantBits();
}
