namespace ActorDecoder.Complex;

/// <summary>Whether a code is worth decoding, with which decoder, and why.</summary>
internal sealed record Advice(bool WorthDecoding, string Decoder, IReadOnlyList<string> Reasons)
{
    // On fewer vertices two errors often share several views, and the flipping decoders fail long before the distance.
    private const int FewVertices = 100;

    public static Advice For(CodeAnalysis analysis)
    {
        var (layout, distance) = (analysis.Code.Layout, analysis.LocalDistance);
        bool softFits = Enum.GetValues<ErrorType>().All(errors =>
            errors.CheckingClasses().ToArray().All(c => layout.Local.View(errors, c).SyndromeBits <= Limits.SoftSyndromeBits));
        bool small = layout.Complex.Size / analysis.Expansion.Components < FewVertices;

        List<string> reasons = [];
        if (analysis.Dimension == 0)
            reasons.Add("The code has no logical qubits, so there is nothing to protect.");
        if (analysis.Dimension is null && analysis.DimensionBound == 0)
            reasons.Add("Counting the checks does not show that the code has logical qubits, and it is too large to compute k.");
        if (analysis.Expansion.Components > 1)
            reasons.Add($"The complex falls into {analysis.Expansion.Components} pieces, and the code is no better than the worst.");
        if (layout.Local.Construction == Construction.LiftedProduct)
            reasons.Add("The reduction spreads an error on a block over several squares, so expect more failures than on the Tanner code.");
        reasons.Add(distance switch
        {
            < 3 => $"A local code or dual has distance {distance}, so a vertex cannot locate one error: "
                + "parallel, sequential and steepest can stall on single errors.",
            3 => "With local distance 3, parallel and sequential can stall on two errors; they need distance 4 to work well.",
            _ => $"With local distance {distance}, the code suits the paper's parallel and sequential decoders.",
        });

        if (layout.Local.Construction == Construction.LiftedProduct && layout.Qubits <= Limits.OsdQubits)
            return new(analysis.Dimension != 0, "bposd",
                [.. reasons, "bposd works on the checks themselves, and fails far less often; steepest is faster."]);

        bool soft = softFits && (small || distance < 3);
        reasons.Add(
            !softFits ? $"A local syndrome has more than the {Limits.SoftSyndromeBits} bits that soft takes, which leaves steepest."
            : !soft ? "On a complex this large steepest is the fast choice; soft stands more noise, and takes longer."
            : small ? "On a complex this small soft fails far less often than the decoders that flip."
            : "Only soft weighs what the neighbours know before it decides.");
        return new(analysis.Dimension != 0, soft ? "soft" : "steepest", reasons);
    }
}
