namespace ActorDecoder.Messaging;

/// <summary>A count for each kind of edge, in the order of <see cref="VertexGraph.EdgeKinds"/>.</summary>
internal readonly record struct EdgeCounts<T>(T First, T Second = default, T Third = default)
    where T : unmanaged, IBinaryInteger<T>
{
    /// <summary>The most kinds of edges that a graph can have.</summary>
    public const int Kinds = 3;

    public T Total => First + Second + Third;

    public T this[int kind] => kind switch
    {
        0 => First,
        1 => Second,
        2 => Third,
        _ => throw new ArgumentOutOfRangeException(nameof(kind)),
    };

    public static EdgeCounts<T> operator +(EdgeCounts<T> left, EdgeCounts<T> right) =>
        new(left.First + right.First, left.Second + right.Second, left.Third + right.Third);
}
