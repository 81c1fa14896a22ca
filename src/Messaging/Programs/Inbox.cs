namespace ActorDecoder.Messaging;

/// <summary>What a vertex reads in one step: at most one payload on each edge, and its input from the coordinator.</summary>
/// <param name="mostEdges">The largest degree of the vertices that will use it.</param>
internal sealed class Inbox(int mostEdges)
{
    private readonly ArraySegment<uint>[] payloads = new ArraySegment<uint>[mostEdges];
    private readonly int[] filled = new int[mostEdges];
    private int count;

    /// <summary>The vertex's parcel from the coordinator; empty if it has none.</summary>
    public ArraySegment<uint> Input { get; set; }

    /// <summary>The edges that brought a payload, in an order on which no result may depend.</summary>
    public ReadOnlySpan<int> FilledEdges => filled.AsSpan(0, count);

    /// <summary>What came along an edge; empty if nothing did.</summary>
    public ReadOnlySpan<uint> this[int edge] => payloads[edge];

    public void Put(int edge, ArraySegment<uint> payload)
    {
        payloads[edge] = payload;
        filled[count++] = edge;
    }

    public void Clear()
    {
        foreach (int edge in FilledEdges)
            payloads[edge] = default;
        count = 0;
        Input = default;
    }
}
