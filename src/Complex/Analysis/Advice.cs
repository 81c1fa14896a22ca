namespace ActorDecoder.Complex;

/// <summary>Whether a code is worth decoding, with which decoder, and why.</summary>
internal sealed record Advice(bool WorthDecoding, string Decoder, IReadOnlyList<string> Reasons)
{
    // On fewer vertices two errors often share several views, and the flipping decoders fail long before the distance.
    private const int FewVertices = 100;

    public static Advice For(CodeAnalysis analysis)
    {
        var (decoder, reason) = Choose(analysis.Complex);
        return new(analysis.Dimension != 0, decoder, [.. Warnings(analysis), reason]);
    }

    private static IEnumerable<string> Warnings(CodeAnalysis analysis)
    {
        if (analysis.Dimension == 0)
            yield return "The code has no logical qubits, so there is nothing to protect.";
        if (analysis.Dimension is null && analysis.DimensionBound == 0)
            yield return "Counting the checks does not show that the code has logical qubits, and it is too large to compute k.";
        if (analysis.Complex is not { } complex)
            yield break;

        if (complex.Expansion.Components is > 1 and int pieces)
            yield return $"The complex falls into {pieces} pieces, and the code is no better than the worst.";
        if (complex.Layout.Local.Construction == Construction.LiftedProduct)
        {
            yield return "The decoders that flip go through a reduction, which spreads an error on a block over several squares, "
                + "so expect more failures than on the Tanner code.";
        }
        int distance = complex.LocalDistance;
        yield return distance switch
        {
            < 3 => $"A local code or dual has distance {distance}, so a vertex cannot locate one error: "
                + "parallel, sequential and steepest can stall on single errors.",
            3 => "With local distance 3, parallel and sequential can stall on two errors; they need distance 4 to work well.",
            _ => $"With local distance {distance}, the code suits the paper's parallel and sequential decoders.",
        };
    }

    private static (string Decoder, string Reason) Choose(ComplexAnalysis? complex)
    {
        if (complex is null)
            return ("soft", "The decoders that flip need a square complex; soft and bposd work from the matrices.");
        var layout = complex.Layout;
        if (layout.Local.Construction == Construction.LiftedProduct && layout.Qubits <= Limits.ModelFaults)
            return ("soft", "soft works on the checks themselves, and fails far less often; steepest is faster.");
        if (layout.Complex.Size / complex.Expansion.Components < FewVertices)
            return ("soft", "On a complex this small soft fails far less often than the decoders that flip.");
        if (complex.LocalDistance < 3)
            return ("soft", "Only soft weighs what the neighbours know before it decides.");
        return ("steepest", "On a complex this large steepest is the fast choice; soft stands more noise, and takes longer.");
    }
}
