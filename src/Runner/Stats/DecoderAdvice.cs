namespace ActorDecoder.Runner;

/// <summary>Names a decoder that would do better where one of the paper's stalls.</summary>
internal static class DecoderAdvice
{
    // Below this, steepest stalls about as often as the paper's decoders.
    private const int LargeCode = 2_000;

    /// <summary>A sentence for the decoders that stalled on a code, or null if there is no better one to name.</summary>
    /// <param name="code">The code.</param>
    /// <param name="stalled">The decoders that stalled on it.</param>
    /// <param name="tried">All decoders that ran on it.</param>
    public static string? For(QuantumCode code, IEnumerable<DecoderKind> stalled, IReadOnlyCollection<DecoderKind> tried)
    {
        var weak = stalled.Where(kind => kind is not (DecoderKind.Soft or DecoderKind.BpOsd)).ToList();
        bool steepest = code.Qubits > LargeCode && !tried.Contains(DecoderKind.Steepest);
        bool soft = !tried.Contains(DecoderKind.Soft)
            && Runs(code, new() { Decoder = DecoderKind.Soft, Priors = Priors.Uniform(0.01, 0, 0) });
        const string Stall = "A stall is a shot in which no vertex finds a flip.";
        return weak.Count == 0 ? null
            : steepest ? $"{Stall} On a code this large --decoder steepest stalls far less often{(soft ? "; --decoder soft is slower and stronger still" : "")}."
            : soft ? $"{Stall} On this code --decoder soft fails far less often."
            : null;
    }

    private static bool Runs(QuantumCode code, DecoderOptions options)
    {
        try
        {
            Engines.Check(code, options);
            return true;
        }
        catch (InputException)
        {
            return false;
        }
    }
}
