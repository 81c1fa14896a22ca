using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ActorDecoder.Decoding;

/// <summary>
/// The edges from one class to the next in the ring 00, 01, 11, 10, around which all beliefs travel. Decoding jointly,
/// every class speaks, and passes on the three beliefs that the next one lacks. Otherwise every other class only relays one.
/// A message is the number of a block, and then one line of the view for all of its places, as strips with a word for each
/// place. A word holds the three beliefs about one square, or else the one belief about each of four squares.
/// </summary>
internal sealed class Ring
{
    private readonly int lineStride, squareStride, squaresPerStrip, shift;

    // The bits of a square's beliefs that travel, after they were shifted down.
    private readonly uint carried;

    public Ring(LocalStructure local, VertexClass from, ErrorTypes errors)
    {
        ByRows = from.Checks(ErrorType.Z);
        (Lines, Length) = ByRows ? (local.DegreeA, local.DegreeB) : (local.DegreeB, local.DegreeA);
        (lineStride, squareStride) = ByRows ? (local.DegreeB, 1) : (1, local.DegreeB);
        FirstEdge = ByRows ? 0 : local.DegreeA;
        var lastSpeaker = Speaks(from, errors) ? from : Previous(from);
        (squaresPerStrip, shift, carried) =
            errors == ErrorTypes.Both ? (1, 0, ~Belief.Field(Next(from))) : (4, Belief.Shift(lastSpeaker), byte.MaxValue);
        StripsPerLine = (Length + squaresPerStrip - 1) / squaresPerStrip;
    }

    /// <summary>Whether these are A-edges, which carry rows.</summary>
    public bool ByRows { get; }

    /// <summary>The edge of line 0. Those of the other lines follow it.</summary>
    public int FirstEdge { get; }

    public int Lines { get; }

    /// <summary>The squares of a line.</summary>
    public int Length { get; }

    public int StripsPerLine { get; }

    public int WordsPerMessage => 1 + (StripsPerLine * Places.PerBlock);

    /// <summary>The classes in the order of a round, which ends with one that speaks.</summary>
    public static VertexClass[] Round(ErrorTypes errors) => errors == ErrorTypes.Z
        ? [VertexClass.V10, VertexClass.V00, VertexClass.V01, VertexClass.V11]
        : [VertexClass.V00, VertexClass.V01, VertexClass.V11, VertexClass.V10];

    public static bool Speaks(VertexClass c, ErrorTypes errors) => errors.Has(c.Checks(ErrorType.X) ? ErrorType.X : ErrorType.Z);

    public static VertexClass Previous(VertexClass c) => Next(c).Diagonal();

    public static int BeliefsPerSquare(ErrorTypes errors) => errors == ErrorTypes.Both ? 3 : 1;

    /// <summary>The class whose decisions on such errors both of their checking classes have checked, after a phase.</summary>
    public static VertexClass Decider(VertexClass lastSpeaker, ErrorType errors) =>
        lastSpeaker.Checks(errors) ? lastSpeaker.Diagonal() : Next(lastSpeaker);

    /// <summary>
    /// Overwrites one part of a line as it was last sent, and returns all ones in the lanes of the places where it changed.
    /// </summary>
    /// <param name="beliefs">A block's beliefs, with a strip for each square.</param>
    /// <param name="line">The line.</param>
    /// <param name="sent">The strips of that line's last message.</param>
    /// <param name="part">Which part of each strip.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector<uint> Pack(ReadOnlySpan<Vector<uint>> beliefs, int line, Span<Vector<uint>> sent, int part)
    {
        Vector<uint> mask = Vector.Create(carried), changes = default;
        int first = (line * lineStride * Places.Parts) + part, stride = squareStride * Places.Parts;
        for (int at = part, left = Length, down = shift; at < sent.Length; at += Places.Parts)
        {
            // The first square ends up in the lowest byte, and the last word's unused bytes stay zero.
            int count = Math.Min(squaresPerStrip, left);
            Vector<uint> packed = default;
            for (int i = count - 1; i >= 0; i--)
                packed = (packed << Belief.Bits) | ((beliefs[first + (i * stride)] >> down) & mask);
            changes |= packed ^ sent[at];
            sent[at] = packed;
            (first, left) = (first + (count * stride), left - count);
        }
        return ~Vector.Equals(changes, default);
    }

    /// <summary>Puts the strips of a message into a line of a block's beliefs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Unpack(ReadOnlySpan<uint> strips, int line, Span<Vector<uint>> beliefs)
    {
        var mask = Vector.Create(carried << shift);
        var vectors = MemoryMarshal.Cast<uint, Vector<uint>>(strips);
        int stride = squareStride * Places.Parts, up = shift;
        for (int part = 0; part < Places.Parts; part++)
        {
            int target = (line * lineStride * Places.Parts) + part;
            for (int at = part, left = Length; at < vectors.Length; at += Places.Parts)
            {
                var rest = vectors[at];
                for (int count = Math.Min(squaresPerStrip, left); count > 0; count--, left--, target += stride)
                {
                    beliefs[target] = Vector.ConditionalSelect(mask, rest << up, beliefs[target]);
                    rest >>= Belief.Bits;
                }
            }
        }
    }

    private static VertexClass Next(VertexClass c) => c.Checks(ErrorType.Z) ? c.AcrossA() : c.AcrossB();
}
