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

    /// <summary>A strip for each square, and after those the lines as they were last sent.</summary>
    public uint[] Memory { get; } = new uint[(squares + (outgoing.Lines * outgoing.StripsPerLine)) * Places.PerBlock];

    public Span<Vector<uint>> Beliefs => Vectors[..(squares * Places.Parts)];

    private static ReadOnlySpan<uint> BitOfPlace => [1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 2048, 4096, 8192, 16384, 32768];

    private Span<Vector<uint>> Vectors => MemoryMarshal.Cast<uint, Vector<uint>>(Memory.AsSpan());

    /// <summary>Where the squares of each place lie in <see cref="Memory"/>, as a <see cref="ViewQueue"/> needs it.</summary>
    public static int[] Indices(int squares) =>
        [.. Enumerable.Range(0, Places.PerBlock * squares).Select(i => (i % squares * Places.PerBlock) + (i / squares))];

    /// <summary>Forgets all but the running places.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Keep(uint running)
    {
        var vectors = Vectors;
        for (int part = 0; part < Places.Parts && (used & ~running) != 0; part++)
        {
            var bits = Vector.Create(BitOfPlace[(part * Vector<uint>.Count)..]);
            if (Vector.EqualsAll(Vector.Create(used & ~running) & bits, Vector<uint>.Zero))
                continue;
            var kept = Vector.Equals(Vector.Create(running) & bits, bits);
            for (int at = part; at < vectors.Length; at += Places.Parts)
                vectors[at] &= kept;
        }
        used = running;
    }

    /// <summary>Makes the block as good as new.</summary>
    public void Clear()
    {
        Array.Clear(Memory);
        used = AllPlaces;
    }

    /// <summary>Sends each line that has changed in some place.</summary>
    /// <param name="block">The block's number.</param>
    /// <param name="outbox">The vertex's outbox.</param>
    /// <param name="changedLines">A strip that receives how many lines changed in each place.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Send(int block, Outbox outbox, Span<uint> changedLines)
    {
        var vectors = Vectors;
        var counts = MemoryMarshal.Cast<uint, Vector<uint>>(changedLines);
        for (int part = 0; part < Places.Parts; part++)
            counts[part] = default;
        int vectorsPerLine = outgoing.StripsPerLine * Places.Parts;
        for (int line = 0; line < outgoing.Lines; line++)
        {
            var sent = vectors.Slice((squares * Places.Parts) + (line * vectorsPerLine), vectorsPerLine);
            Vector<uint> anyChanged = default;
            for (int part = 0; part < Places.Parts; part++)
            {
                var changed = outgoing.Pack(vectors, line, sent, part);
                counts[part] -= changed;
                anyChanged |= changed;
            }
            if (anyChanged == Vector<uint>.Zero)
                continue;
            var message = outbox.Edges[outgoing.FirstEdge + line].Append(outgoing.WordsPerMessage);
            message[0] = (uint)block;
            MemoryMarshal.Cast<Vector<uint>, uint>(sent).CopyTo(message[1..]);
        }
    }

    /// <summary>A mask of the places in which a class has decided that a square is in error.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint Decided(int square, VertexClass c)
    {
        var quarters = MemoryMarshal.Cast<uint, Vector128<uint>>(Memory.AsSpan(square * Places.PerBlock, Places.PerBlock));
        int toTop = 31 - Belief.Shift(c);
        uint places = 0;
        for (int i = 0; i < quarters.Length; i++)
            places |= (quarters[i] << toTop).ExtractMostSignificantBits() << (i * Vector128<uint>.Count);
        return places;
    }
}
