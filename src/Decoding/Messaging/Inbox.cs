namespace ActorDecoder.Decoding;

/// <summary>What a vertex reads in one step: at most one payload on each edge, and its input from the coordinator.</summary>
internal sealed class Inbox(int degreeA, int degreeB)
{
    private readonly ArraySegment<uint>[] edges = new ArraySegment<uint>[degreeA + degreeB];

    public ArraySegment<uint> Input { get; set; }

    /// <summary>What came along A-edge <paramref name="a"/>; empty if nothing did.</summary>
    public ReadOnlySpan<uint> Row(int a) => edges[a];

    /// <summary>What came along B-edge <paramref name="b"/>; empty if nothing did.</summary>
    public ReadOnlySpan<uint> Column(int b) => edges[degreeA + b];

    public void Put(int edge, ArraySegment<uint> payload) => edges[edge] = payload;

    public void Clear()
    {
        Array.Clear(edges);
        Input = default;
    }
}
