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

    private readonly Vector128<byte>[] strips =
        new Vector128<byte>[(shape.Planes.Length * shape.Squares) + shape.Outgoing.Lines];

    // The places that may hold something. A new block may be filled by a message about any of them.
    private uint used = AllPlaces;

    private Span<Vector128<byte>> LineChanges => strips.AsSpan(shape.Planes.Length * shape.Squares);

    /// <summary>Where <see cref="WriteViews"/> puts the squares of each place, as a <see cref="ViewQueue"/> needs it.</summary>
    public static int[] Indices(int squares) =>
    [
        .. from place in Enumerable.Range(0, Places.PerBlock)
           from square in Enumerable.Range(0, squares)
           select (square * Places.PerBlock) + place,
    ];

    /// <summary>Forgets all but the running places.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Keep(uint running)
    {
        if ((used & ~running) != 0)
        {
            const ulong EachByte = 0x01010101_01010101;
            var bits = Vector128.Create(0x80402010_08040201).AsByte();
            var halves = Vector128.Create((byte)running * EachByte, (running >> 8) * EachByte).AsByte();
            var kept = Vector128.Equals(halves & bits, bits);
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
        var (all, targets) = (strips, shape.Arrivals[line]);
        var arrived = MemoryMarshal.Cast<uint, Vector128<byte>>(words)[..targets.Length];
        for (int i = 0; i < targets.Length; i++)
            Replace(all, targets[i], arrived[i]);
    }

    /// <summary>Puts all classes' beliefs about each square of each place into one word, as the rule needs them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WriteViews(Span<uint> views)
    {
        var target = MemoryMarshal.Cast<uint, FourStrips>(views)[..shape.Squares];
        var all = strips;

        // A class without a plane has said nothing. Its strips are masked, so it does not matter which are read.
        var (first, second, third, fourth) = shape.PlaneStarts;
        Vector128<byte> hasFirst = Has(first), hasSecond = Has(second), hasThird = Has(third), hasFourth = Has(fourth);
        (first, second, third, fourth) = (Math.Max(first, 0), Math.Max(second, 0), Math.Max(third, 0), Math.Max(fourth, 0));
        for (int square = 0; square < target.Length; square++)
        {
            var ofClasses = new FourStrips(
                At(all, first + square) & hasFirst, At(all, second + square) & hasSecond,
                At(all, third + square) & hasThird, At(all, fourth + square) & hasFourth);
            target[square] = ofClasses.Interleaved();
        }

        static Vector128<byte> Has(int planeStart) => planeStart < 0 ? default : Vector128<byte>.AllBitsSet;
    }

    /// <summary>Takes the vertex's own new beliefs back from the views that the rule has worked on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ReadViews(ReadOnlySpan<uint> views)
    {
        var (targets, all, shift) = (shape.OwnStrips, strips, Belief.Shift(shape.Class));
        var source = MemoryMarshal.Cast<uint, FourStrips>(views)[..targets.Length];
        for (int square = 0; square < targets.Length; square++)
            Replace(all, targets[square], source[square].ByteOfEachWord(shift));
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
            var sent = MemoryMarshal.Cast<uint, Vector128<byte>>(message[1..])[..sources.Length];
            for (int i = 0; i < sources.Length; i++)
                sent[i] = At(all, sources[i]);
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

    // The shape's tables name only strips that the block has.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref Vector128<byte> At(Vector128<byte>[] all, int strip) =>
        ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(all), (uint)strip);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Replace(Vector128<byte>[] all, StripTarget target, Vector128<byte> beliefs)
    {
        ref var strip = ref At(all, target.Strip);
        if (target.LineChange >= 0)
            At(all, target.LineChange) |= strip ^ beliefs;
        strip = beliefs;
    }
}
