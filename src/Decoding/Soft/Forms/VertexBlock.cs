using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace ActorDecoder.Decoding;

/// <summary>
/// What one vertex knows of the attempts in one block of <see cref="Places"/>. It is kept in <i>strips</i>: vectors with a byte
/// for each place. A <i>plane</i> holds one class's beliefs, with a strip for each square. After the planes comes a strip for
/// each outgoing line, which is not zero in the places where the line has changed since it was last sent.
/// </summary>
internal sealed class VertexBlock(BlockShape shape)
{
    private const uint AllPlaces = (1u << Places.PerBlock) - 1;

    // A strip is also read as four words, whose bytes are taken apart by shifts.
    private const int BytesPerWord = 4;

    private readonly Vector128<byte>[] strips = new Vector128<byte>[(shape.Planes.Length * shape.Squares) + shape.Outgoing.Lines];

    // The places that may hold something. A new block may be filled by a message about any of them.
    private uint used = AllPlaces;

    private Span<Vector128<byte>> LineChanges => strips.AsSpan(shape.Planes.Length * shape.Squares);

    /// <summary>Where the squares of each place lie after <see cref="WriteViews"/>, as a <see cref="ViewQueue"/> needs it.</summary>
    public static int[] Indices(int squares) =>
    [
        .. from place in Enumerable.Range(0, Places.PerBlock)
           from square in Enumerable.Range(0, squares)
           select (square * Places.PerBlock) + (place % BytesPerWord * BytesPerWord) + (place / BytesPerWord),
    ];

    /// <summary>Forgets all but the running places.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Keep(uint running)
    {
        if ((used & ~running) != 0)
        {
            const ulong EachByte = 0x01010101_01010101;
            var bits = Vector128.Create(0x80402010_08040201).AsByte();
            var kept = Vector128.Equals(Vector128.Create((byte)running * EachByte, (running >> 8) * EachByte).AsByte() & bits, bits);
            foreach (ref var strip in strips.AsSpan())
                strip &= kept;
        }
        used = running;
    }

    /// <summary>Makes the block as good as new.</summary>
    public void Clear()
    {
        Array.Clear(strips);
        used = AllPlaces;
    }

    /// <summary>Takes in the strips of one incoming line.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Receive(int line, ReadOnlySpan<uint> words)
    {
        var all = strips;
        var targets = shape.Arrivals[line];
        var arrived = MemoryMarshal.Cast<uint, Vector128<byte>>(words)[..targets.Length];
        for (int i = 0; i < targets.Length; i++)
        {
            var (strip, lineChange) = targets[i];
            if (lineChange >= 0)
                all[lineChange] |= all[strip] ^ arrived[i];
            all[strip] = arrived[i];
        }
    }

    /// <summary>Puts all classes' beliefs about each square of each place into one word, which is the form for the rule.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WriteViews(Span<uint> views)
    {
        var target = MemoryMarshal.Cast<uint, Vector128<uint>>(views);
        var (planes, all, squares) = (shape.Planes, strips, shape.Squares);
        var lowByte = Vector128.Create((uint)byte.MaxValue);
        for (int square = 0; square < squares; square++)
        {
            Vector128<uint> first = default, second = default, third = default, fourth = default;
            for (int plane = 0; plane < planes.Length; plane++)
            {
                var strip = all[(plane * squares) + square].AsUInt32();
                int shift = Belief.Shift(planes[plane]);
                first |= (strip & lowByte) << shift;
                second |= ((strip >> 8) & lowByte) << shift;
                third |= ((strip >> 16) & lowByte) << shift;
                fourth |= strip >> 24 << shift;
            }
            var ofSquare = target.Slice(square * BytesPerWord, BytesPerWord);
            (ofSquare[0], ofSquare[1], ofSquare[2], ofSquare[3]) = (first, second, third, fourth);
        }
    }

    /// <summary>Takes the vertex's own new beliefs back from the views that the rule has worked on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ReadViews(ReadOnlySpan<uint> views)
    {
        var source = MemoryMarshal.Cast<uint, Vector128<uint>>(views);
        var (targets, all, shift) = (shape.OwnStrips, strips, Belief.Shift(shape.Class));
        var lowByte = Vector128.Create((uint)byte.MaxValue);
        for (int square = 0; square < targets.Length; square++)
        {
            var ofSquare = source.Slice(square * BytesPerWord, BytesPerWord);
            var said = ((ofSquare[0] >> shift) & lowByte)
                | (((ofSquare[1] >> shift) & lowByte) << 8)
                | (((ofSquare[2] >> shift) & lowByte) << 16)
                | (ofSquare[3] >> shift << 24);
            var (strip, lineChange) = targets[square];
            all[lineChange] |= all[strip] ^ said.AsByte();
            all[strip] = said.AsByte();
        }
    }

    /// <summary>Sends each line that has changed in some place, and returns how many lines changed in each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Vector128<byte> Send(int block, Outbox outbox)
    {
        var (all, ring) = (strips, shape.Outgoing);
        var changes = LineChanges;
        Vector128<byte> counts = default;
        for (int line = 0; line < changes.Length; line++)
        {
            if (changes[line] == Vector128<byte>.Zero)
                continue;
            counts += Vector128.Min(changes[line], Vector128<byte>.One);
            changes[line] = default;

            int[] sources = shape.Departures[line];
            var message = outbox.Edges[ring.FirstEdge + line].Append(ring.WordsPerMessage);
            message[0] = (uint)block;
            var sent = MemoryMarshal.Cast<uint, Vector128<byte>>(message[1..]);
            for (int i = 0; i < sources.Length; i++)
                sent[i] = all[sources[i]];
        }
        return counts;
    }

    /// <summary>The strips of one class's beliefs.</summary>
    public ReadOnlySpan<Vector128<byte>> Plane(VertexClass c) => strips.AsSpan(shape.StripOf(c, square: 0), shape.Squares);

    /// <summary>Writes all classes' beliefs about each square of one place.</summary>
    public void WriteView(int place, Span<uint> view)
    {
        view.Clear();
        foreach (var c in shape.Planes)
        {
            var beliefs = MemoryMarshal.AsBytes(Plane(c));
            for (int square = 0; square < view.Length; square++)
                view[square] |= (uint)beliefs[(square * Places.PerBlock) + place] << Belief.Shift(c);
        }
    }
}
