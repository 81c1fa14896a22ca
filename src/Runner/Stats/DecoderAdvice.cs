namespace ActorDecoder.Runner;

/// <summary>Names a decoder that would do better where one of those that flip stalls.</summary>
internal static class DecoderAdvice
{
    private const string Stall = "A stall is a shot in which no vertex finds a flip.";

    // Below this, steepest stalls about as often as the paper's decoders.
    private const int LargeCode = 2_000;

    /// <summary>A sentence for the decoders that stalled on a code, or null if there is no better one to name.</summary>
    /// <param name="code">The code.</param>
    /// <param name="stalled">The decoders that stalled on it.</param>
    /// <param name="tried">All decoders that ran on it.</param>
    public static string? For(QuantumCode code, IEnumerable<DecoderKind> stalled, IReadOnlyCollection<DecoderKind> tried)
    {
        if (stalled.All(kind => DecoderTable.Of(kind).NeedsPriors))
            return null;
        bool steepestHelps = code.Qubits > LargeCode && !tried.Contains(DecoderKind.Steepest);
        bool softHelps = !tried.Contains(DecoderKind.Soft) && Takes(DecoderKind.Soft, code);
        const string Steepest = "On a code this large --decoder steepest stalls far less often";
        return (steepestHelps, softHelps) switch
        {
            (true, true) => $"{Stall} {Steepest}; --decoder soft is slower and stronger still.",
            (true, false) => $"{Stall} {Steepest}.",
            (false, true) => $"{Stall} On this code --decoder soft fails far less often.",
            (false, false) => null,
        };
    }

    private static bool Takes(DecoderKind decoder, QuantumCode code)
    {
        try
        {
            DecoderTable.Of(decoder).Check(Problem.Of(code), new DecoderOptions { Decoder = decoder });
            return true;
        }
        catch (InputException)
        {
            return false;
        }
    }
}
