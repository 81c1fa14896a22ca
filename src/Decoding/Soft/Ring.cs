using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ActorDecoder.Decoding;

/// <summary>
/// The edges from one class to the next in the ring 00, 01, 11, 10, around which all beliefs travel. Decoding jointly,
/// every class speaks, and passes on the three beliefs that the next one lacks. Otherwise every other class only relays one.
/// A message is a word with the shot and its <see cref="SoftShot.FreshLeg"/>, then those beliefs for each square of one line.
/// </summary>
internal sealed class Ring
{
    private readonly int lineStride, squareStride, length, rotation, beliefs;

    public Ring(LocalStructure local, VertexClass from, ErrorTypes errors)
    {
        ByRows = from.Checks(ErrorType.Z);
        (Lines, length) = ByRows ? (local.DegreeA, local.DegreeB) : (local.DegreeB, local.DegreeA);
        (lineStride, squareStride) = ByRows ? (local.DegreeB, 1) : (1, local.DegreeB);
        beliefs = BeliefsPerSquare(errors);
        var lastSpeaker = Speaks(from, errors) ? from : Previous(from);
        rotation = errors == ErrorTypes.Both ? Belief.Shift(Next(from)) + Belief.Bits : Belief.Shift(lastSpeaker);
        Carried = BitOperations.RotateLeft((1u << (beliefs * Belief.Bits)) - 1, rotation);
        WordsPerMessage = 1 + (((length * beliefs) + 3) / 4);
    }

    /// <summary>Whether these are A-edges, which carry rows.</summary>
    public bool ByRows { get; }

    public int Lines { get; }

    public int WordsPerMessage { get; }

    /// <summary>The bits of a square's beliefs that travel.</summary>
    public uint Carried { get; }

    /// <summary>The classes in the order of a round, which ends with one that speaks.</summary>
    public static VertexClass[] Round(ErrorTypes errors) => errors == ErrorTypes.Z
        ? [VertexClass.V10, VertexClass.V00, VertexClass.V01, VertexClass.V11]
        : [VertexClass.V00, VertexClass.V01, VertexClass.V11, VertexClass.V10];

    public static bool Speaks(VertexClass c, ErrorTypes errors) => errors.Has(c.Checks(ErrorType.X) ? ErrorType.X : ErrorType.Z);

    public static VertexClass Previous(VertexClass c) => Next(c).Diagonal();

    public static int BeliefsPerSquare(ErrorTypes errors) => errors == ErrorTypes.Both ? 3 : 1;

    /// <summary>The lines on which two views differ in what travels.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public uint Changes(ReadOnlySpan<uint> view, ReadOnlySpan<uint> sent)
    {
        uint lines = 0;
        for (int line = 0; line < Lines; line++)
        {
            uint change = 0;
            for (int i = 0, s = line * lineStride; i < length; i++, s += squareStride)
                change |= view[s] ^ sent[s];
            lines |= ((change & Carried) != 0 ? 1u : 0) << line;
        }
        return lines;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(WordBuffer edge, int shot, int freshLeg, int line, ReadOnlySpan<uint> view)
    {
        var message = edge.Append(WordsPerMessage);
        (message[0], message[^1]) = ((uint)(shot | (freshLeg << 16)), 0);
        var bytes = MemoryMarshal.AsBytes(message[1..]);
        for (int at = 0, s = line * lineStride; at < length * beliefs; s += squareStride)
        {
            uint word = BitOperations.RotateRight(view[s], rotation);
            for (int i = 0; i < beliefs; i++, word >>= Belief.Bits)
                bytes[at++] = (byte)word;
        }
    }

    public static (int Shot, int FreshLeg) Header(ReadOnlySpan<uint> message) =>
        ((int)(message[0] & 0xFFFF), (int)(message[0] >> 16));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(ReadOnlySpan<uint> message, int line, Span<uint> view)
    {
        var bytes = MemoryMarshal.AsBytes(message[1..]);
        for (int at = 0, s = line * lineStride; at < length * beliefs; s += squareStride)
        {
            uint word = 0;
            for (int i = 0; i < beliefs; i++)
                word |= (uint)bytes[at++] << (i * Belief.Bits);
            view[s] = (view[s] & ~Carried) | BitOperations.RotateLeft(word, rotation);
        }
    }

    private static VertexClass Next(VertexClass c) => c.Checks(ErrorType.Z) ? c.AcrossA() : c.AcrossB();
}
