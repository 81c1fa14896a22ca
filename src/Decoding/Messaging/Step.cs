namespace ActorDecoder.Decoding;

/// <summary>What a step is for.</summary>
internal enum StepKind
{
    /// <summary>Checking vertices are given their syndromes, as <see cref="LocalSyndromes"/> packs them.</summary>
    Load,

    /// <summary>Vertices are given other input of their own, such as priors.</summary>
    Prepare,

    /// <summary>One class applies the decoder's rule.</summary>
    Phase,

    /// <summary>Vertices pass on what they were sent, towards the diagonal.</summary>
    Relay,

    /// <summary>Vertices take in what they were sent, and tell the coordinator if they have a flip.</summary>
    Propose,

    /// <summary>One vertex for each shot makes the flip that it proposed.</summary>
    Grant,

    /// <summary>The parts of the correction travel to the output class.</summary>
    Gather,

    /// <summary>The output class reports the parts of the correction that it was sent.</summary>
    Output,

    /// <summary>In a lifted product, the output class sends its views of the correction towards the other checking class.</summary>
    LiftSend,

    /// <summary>Vertices pass those on.</summary>
    LiftRelay,

    /// <summary>Both checking classes solve for their blocks: the last step of the reduction.</summary>
    Lift,
}

/// <summary>
/// What every vertex that wakes in a step is told. What is sent in one step is read in the next, so a step is one hop.
/// </summary>
/// <param name="Kind">What the step is for.</param>
/// <param name="Shots">The size of the batch.</param>
/// <param name="Class">The class whose phase it is, where that matters.</param>
/// <param name="Round">The round, from 1, or 0 outside the rounds.</param>
/// <param name="Shared">Words whose meaning is the decoder's own, such as the set of shots that are still running.</param>
/// <param name="WakeHolders">A bit for each class whose holding vertices wake, even with nothing to read.</param>
internal sealed record Step(StepKind Kind, int Shots, VertexClass Class = default, int Round = 0, uint[]? Shared = null, int WakeHolders = 0)
{
    /// <summary>For a decoder whose <see cref="Shared"/> starts with a bit for each shot, or is null while all of them run.</summary>
    public bool IsRunning(int shot) => Shared is null || ((Shared[shot >> 5] >> shot) & 1) != 0;
}

/// <summary>Words between the coordinator and one vertex.</summary>
/// <param name="Vertex">The vertex, as <see cref="VertexId"/> numbers it.</param>
/// <param name="Words">The words, which nobody changes.</param>
internal readonly record struct Parcel(int Vertex, ArraySegment<uint> Words);

/// <summary>Vertex g of class c is number 4g + c, so that a range of points is a range of vertices.</summary>
internal static class VertexId
{
    public static int Of(VertexClass c, int g) => (4 * g) + (int)c;

    public static VertexClass Class(int vertex) => (VertexClass)(vertex & 3);

    public static int Point(int vertex) => vertex >> 2;

    public static int Bit(this VertexClass c) => 1 << (int)c;

    /// <summary>The other end of an edge. A-edge a is edge a, B-edge b is edge ΔA + b, and both ends use the same number.</summary>
    public static int Neighbour(this SquareComplex complex, int vertex, int edge) =>
        edge < complex.DegreeA
            ? Of(Class(vertex).AcrossA(), complex.NeighboursA(Class(vertex), Point(vertex))[edge])
            : Of(Class(vertex).AcrossB(), complex.NeighboursB(Class(vertex), Point(vertex))[edge - complex.DegreeA]);
}
