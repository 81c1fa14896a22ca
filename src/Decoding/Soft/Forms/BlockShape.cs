namespace ActorDecoder.Decoding;

/// <summary>Where new beliefs about a square go in a <see cref="VertexBlock"/>.</summary>
/// <param name="Strip">The strip that holds them.</param>
/// <param name="LineChange">The strip that marks their outgoing line as changed, or −1 if they are not sent on.</param>
internal readonly record struct StripTarget(int Strip, int LineChange);

/// <summary>Which strip of a <see cref="VertexBlock"/> holds what, for the vertices of one class.</summary>
internal sealed class BlockShape
{
    public BlockShape(LocalStructure local, VertexClass c, ErrorTypes errors)
    {
        (Class, Squares) = (c, local.Squares);
        (Incoming, Outgoing) = (new Ring(local, Ring.Previous(c), errors), new Ring(local, c, errors));
        Planes = [.. Incoming.Carried.Union(Outgoing.Carried)];
        int Start(VertexClass speaker) => StripOf(speaker, square: 0);
        PlaneStarts = (Start(VertexClass.V00), Start(VertexClass.V01), Start(VertexClass.V10), Start(VertexClass.V11));
        Arrivals = [.. Enumerable.Range(0, Incoming.Lines).Select(line => Incoming.Contents(line).Select(TargetOf).ToArray())];
        Departures =
        [
            .. Enumerable.Range(0, Outgoing.Lines)
                .Select(line => Outgoing.Contents(line).Select(strip => StripOf(strip.Speaker, strip.Square)).ToArray()),
        ];
        OwnStrips = Ring.Speaks(c, errors) ? [.. Enumerable.Range(0, Squares).Select(square => TargetOf((c, square)))] : [];
    }

    public VertexClass Class { get; }

    public int Squares { get; }

    public Ring Incoming { get; }

    public Ring Outgoing { get; }

    /// <summary>The classes whose beliefs the vertex keeps.</summary>
    public VertexClass[] Planes { get; }

    /// <summary>The first strip of each class's plane, which is negative if it has none.</summary>
    public (int V00, int V01, int V10, int V11) PlaneStarts { get; }

    /// <summary>For each incoming line, where each strip of its message goes.</summary>
    public StripTarget[][] Arrivals { get; }

    /// <summary>For each outgoing line, the strips of its message.</summary>
    public int[][] Departures { get; }

    /// <summary>For each square, where the vertex's own beliefs go. Empty if it only relays.</summary>
    public StripTarget[] OwnStrips { get; }

    public int StripOf(VertexClass speaker, int square) => (Array.IndexOf(Planes, speaker) * Squares) + square;

    private StripTarget TargetOf((VertexClass Speaker, int Square) beliefs) => new(
        StripOf(beliefs.Speaker, beliefs.Square),
        LineChange: Outgoing.Carried.Contains(beliefs.Speaker)
            ? (Planes.Length * Squares) + Outgoing.LineOf(beliefs.Square)
            : -1);
}
