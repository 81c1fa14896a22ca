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
    /// <param name="noisySyndromes">Whether syndromes had errors, which soft and bposd take as exact.</param>
    public static string? For(
        QuantumCode code, IEnumerable<DecoderKind> stalled, IReadOnlyCollection<DecoderKind> tried, bool noisySyndromes = false)
    {
        if (!code.HasComplex)
            return null;
        var weak = stalled.Where(kind => !DecoderTable.Of(kind).NeedsPriors).ToList();
        bool steepest = code.Qubits > LargeCode && !tried.Contains(DecoderKind.Steepest);

        // The reduction costs soft much of its accuracy on a lifted product, and bposd does not go through it.
        var best = code.Layout.Local.Construction == Construction.Tanner ? DecoderKind.Soft : DecoderKind.BpOsd;
        bool stronger = !noisySyndromes && !tried.Contains(best)
            && Runs(code, new() { Decoder = best, Priors = Priors.Uniform(0.01, 0, 0) });
        const string Stall = "A stall is a shot in which no vertex finds a flip.";
        return weak.Count == 0 ? null
            : steepest ? $"{Stall} On a code this large --decoder steepest stalls far less often"
                + (stronger ? $"; --decoder {best.Word()} is slower and stronger still." : ".")
            : stronger ? $"{Stall} On this code --decoder {best.Word()} fails far less often."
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
