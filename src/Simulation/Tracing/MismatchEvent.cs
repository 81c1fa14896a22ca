namespace ActorDecoder.Simulation;

/// <summary>
/// The events of a decoder that flips, on one type of error with a perfect syndrome. Qubits have the user's numbers, and a
/// vertex is named by its class and point, as "V01:17".
/// </summary>
internal static class MismatchEvent
{
    /// <summary>The first event. A flip x must gain at least <paramref name="GainShare"/> × |x|, and at least 1.</summary>
    internal sealed record Shot(
        string Code,
        int N,
        int DegreeA,
        int DegreeB,
        DecoderKind Decoder,
        double GainShare,
        PhaseOrder PhaseOrder,
        ErrorType Errors,
        int[] Error) : TraceEvent;

    /// <summary>Where a qubit lies, given before the first step that names it: its points in V00, V01, V10 and V11.</summary>
    internal sealed record Square(int Qubit, int Row, int Column, int[] Corners) : TraceEvent;

    /// <summary>
    /// Opens a step, to which the next estimates, flips and messages belong. <paramref name="Mismatch"/> is |Z| after it.
    /// </summary>
    internal sealed record Step(int Index, StepKind Kind, int Round, string? Class, int Woken, int Mismatch) : TraceEvent;

    /// <summary>A checking vertex's ε_v.</summary>
    internal sealed record Estimate(string Vertex, int[] Qubits) : TraceEvent;

    /// <summary>A flip x = c + r of a vertex whose view of the mismatch was z.</summary>
    internal sealed record Flip(string Vertex, int[] Z, int[] X, int[] C, int[] R) : TraceEvent;

    /// <summary>An edge message: row <paramref name="Label"/> on an A-edge, or that column on a B-edge.</summary>
    internal sealed record Message(string From, string To, string Edge, int Label, int[] Qubits, bool Relayed) : TraceEvent;

    /// <summary>A vertex that sees z at a stall, with a local codeword x that comes near to being a flip, and its gain.</summary>
    internal sealed record Stuck(string Vertex, int[] Z, int[] X, int Gain) : TraceEvent;

    /// <summary>The last event.</summary>
    internal sealed record Result(
        DecodeStatus Status,
        Verdict Verdict,
        int Rounds,
        int Flips,
        IReadOnlyList<int> Mismatch,
        long AMessages,
        long BMessages,
        long Relayed,
        long Bits,
        int Hops,
        long ControlMessages,
        IReadOnlyList<int> Correction) : TraceEvent
    {
        /// <summary>The verdict of <c>simulate</c>, which for depolarizing noise also takes in the other type of error.</summary>
        public Verdict ShotVerdict { get; init; } = Verdict;
    }
}
