namespace ActorDecoder.Simulation;

/// <summary>
/// The events of any decoder on any problem. They tell what the runtime itself sees: steps, which vertex writes to which, and
/// the vertices' counts. What a message says is the decoder's own business, and is left out.
/// </summary>
internal static class GraphEvent
{
    /// <summary>The first event. The error and the syndrome are lists, or lists of lists, as in a file of failed shots.</summary>
    internal sealed record Shot(string Name, string Decoder, Array Error, Array Syndrome) : TraceEvent;

    /// <summary>Opens one run of the decoder. A shot with noisy cycles has one for each window.</summary>
    /// <param name="Index">Its number, from 1.</param>
    /// <param name="Vertices">The vertices of its graph, or 0 for a decoder that has none.</param>
    /// <param name="Fired">The checks or detectors that fired.</param>
    internal sealed record Decode(int Index, int Vertices, int Fired) : TraceEvent;

    /// <summary>A vertex that has a part in this run, given before the run's first step.</summary>
    /// <param name="Name">Its name in the other events.</param>
    /// <param name="Phase">Its phase, from 0.</param>
    /// <param name="Detectors">The detectors that it holds, if the problem is a model.</param>
    /// <param name="Fired">Whether its local syndrome is not zero.</param>
    internal sealed record Vertex(string Name, int Phase, IReadOnlyList<int> Detectors, bool Fired) : TraceEvent;

    /// <summary>Opens a step, to which the next sends belong.</summary>
    /// <param name="Index">Its number in the whole shot, from 1.</param>
    /// <param name="Kind">What it is for.</param>
    /// <param name="Round">The round, from 1, or 0 outside the rounds.</param>
    /// <param name="Phase">The phase whose turn it is, or null.</param>
    internal sealed record Step(int Index, StepKind Kind, int Round, int? Phase) : TraceEvent
    {
        /// <summary>The leg, from 1, or null outside the legs.</summary>
        public int? Leg { get; init; }

        public int Woken { get; init; }

        public long Messages { get; init; }

        public long Bits { get; init; }

        public int Flips { get; init; }

        /// <summary>
        /// The vertices whose local syndromes the latest decisions miss, or null if no vertex looked at that in this step.
        /// </summary>
        public string[]? Unsatisfied { get; init; }
    }

    /// <summary>One vertex's messages on edges of one kind, and the 32-bit words of all their payloads.</summary>
    internal sealed record Send(string From, string Edge, string[] To, int Words) : TraceEvent;

    /// <summary>The end of a leg, after its steps. <see cref="LegSummary"/> explains the last three.</summary>
    internal sealed record Leg(int Index, int FirstRound, int LastRound, bool Solved, bool Osd, int? Vertices) : TraceEvent;

    /// <summary>Closes a run of the decoder. The correction has the qubits of each type of error, or a model's faults.</summary>
    internal sealed record Decoded(DecodeStatus Status, DecodeStage Stage, int Rounds, Array Correction) : TraceEvent;

    /// <summary>The last event, with sums over all runs of the decoder.</summary>
    internal sealed record Result(DecodeStatus Status, Verdict Verdict, DecodeStage Stage, int Rounds) : TraceEvent
    {
        public int Flips { get; init; }

        public long Messages { get; init; }

        /// <summary>The messages that sends list. It is less than <see cref="Messages"/> past the limit.</summary>
        public long ListedMessages { get; init; }

        public long Bits { get; init; }

        public int Hops { get; init; }

        /// <summary>The observables that a failed shot got wrong, or on a code its logical qubits.</summary>
        public int[] WrongObservables { get; init; } = [];
    }
}
