namespace ActorDecoder.Decoding;

/// <summary>
/// The edges from one class to the next in the ring 00, 01, 11, 10, around which all beliefs travel. Decoding jointly,
/// every class speaks, and passes on the three beliefs that the next one lacks. Otherwise every other class only relays one.
/// A message is the number of a block, and then one line of the view for all of its places: a strip for each square and each
/// class whose beliefs are carried.
/// </summary>
internal sealed class Ring
{
    private readonly int squaresPerRow;

    public Ring(LocalStructure local, VertexClass from, ErrorTypes errors)
    {
        ByRows = from.Checks(ErrorType.Z);
        (Lines, Length) = ByRows ? (local.DegreeA, local.DegreeB) : (local.DegreeB, local.DegreeA);
        squaresPerRow = local.DegreeB;
        FirstEdge = ByRows ? 0 : local.DegreeA;
        Carried = errors == ErrorTypes.Both
            ? [from, Previous(from), from.Diagonal()]
            : [Speaks(from, errors) ? from : Previous(from)];
        WordsPerMessage = 1 + (Length * Carried.Length * Places.PerBlock / sizeof(uint));
    }

    /// <summary>Whether these are A-edges, which carry rows.</summary>
    public bool ByRows { get; }

    /// <summary>The edge of line 0. Those of the other lines follow it.</summary>
    public int FirstEdge { get; }

    public int Lines { get; }

    /// <summary>The squares of a line.</summary>
    public int Length { get; }

    /// <summary>The classes whose beliefs travel along these edges.</summary>
    public VertexClass[] Carried { get; }

    public int WordsPerMessage { get; }

    /// <summary>The classes in the order of a round, which ends with one that speaks.</summary>
    public static VertexClass[] Round(ErrorTypes errors) => errors == ErrorTypes.Z
        ? [VertexClass.V10, VertexClass.V00, VertexClass.V01, VertexClass.V11]
        : [VertexClass.V00, VertexClass.V01, VertexClass.V11, VertexClass.V10];

    public static bool Speaks(VertexClass c, ErrorTypes errors) => errors.Has(c.Checks(ErrorType.X) ? ErrorType.X : ErrorType.Z);

    public static VertexClass Previous(VertexClass c) => Next(c).Diagonal();

    public static int BeliefsPerSquare(ErrorTypes errors) => errors == ErrorTypes.Both ? 3 : 1;

    /// <summary>The class whose decisions on such errors both of their checking classes have checked, after a phase.</summary>
    public static VertexClass Decider(VertexClass lastSpeaker, ErrorType errors) =>
        lastSpeaker.Checks(errors) ? lastSpeaker.Diagonal() : Next(lastSpeaker);

    public int LineOf(int square) => ByRows ? square / squaresPerRow : square % squaresPerRow;

    /// <summary>Whose beliefs about which square each strip of a line's message holds.</summary>
    public IEnumerable<(VertexClass Speaker, int Square)> Contents(int line) =>
        from speaker in Carried
        from square in Enumerable.Range(0, Lines * Length)
        where LineOf(square) == line
        select (speaker, square);

    private static VertexClass Next(VertexClass c) => c.Checks(ErrorType.Z) ? c.AcrossA() : c.AcrossB();
}
