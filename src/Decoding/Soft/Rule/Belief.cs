using System.Runtime.Intrinsics;

namespace ActorDecoder.Decoding;

/// <summary>
/// What a vertex last said of one square, in a byte: a signed log-likelihood ratio in the upper seven bits, and its
/// hard decision in the lowest. A square has four corners, so its beliefs fill one <c>uint</c>, with that of class c in byte c.
/// </summary>
internal static class Belief
{
    public const int Bits = 8;

    /// <summary>The ratio counts thirds of a bit, and is positive where no error is likelier.</summary>
    public const float StepsPerBit = 3;

    public const int MostSteps = 63;

    /// <summary>The bits of a square's beliefs by which some corner suspects an error: a negative ratio or a decision.</summary>
    private const uint Suspicion = 0x81818181;

    /// <summary>
    /// Whether a vertex of class <paramref name="c"/> stays quiet: it has no syndrome, has not spoken, and no corner
    /// suspects one of its squares. <paramref name="said"/> is the OR of its squares' beliefs.
    /// </summary>
    public static bool IsQuiet(VertexClass c, uint syndrome, uint said) => syndrome == 0 && (said & (Suspicion | Field(c))) == 0;

    public static int Shift(VertexClass c) => Bits * (int)c;

    public static uint Field(VertexClass c) => 0xFFu << Shift(c);

    public static int Steps(uint beliefs, VertexClass c) => (sbyte)(beliefs >> Shift(c)) >> 1;

    public static bool Decision(uint beliefs, VertexClass c) => ((beliefs >> Shift(c)) & 1) != 0;

    /// <summary>A bit for the decision of each belief in a vector.</summary>
    public static uint Decisions(Vector128<byte> beliefs) =>
        (beliefs.AsUInt16() << (Bits - 1)).AsByte().ExtractMostSignificantBits();
}
