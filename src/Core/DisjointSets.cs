namespace ActorDecoder.Core;

/// <summary>A partition of the numbers below a bound, whose parts can be joined.</summary>
internal sealed class DisjointSets
{
    // A root holds minus the size of its part.
    private readonly int[] parent;

    public DisjointSets(int size)
    {
        (parent, Count) = (new int[size], size);
        Array.Fill(parent, -1);
    }

    public int Count { get; private set; }

    public int Find(int x)
    {
        while (parent[x] >= 0)
            x = parent[x];
        return x;
    }

    public int SizeOf(int x) => -parent[Find(x)];

    public void JoinAll(ReadOnlySpan<int> members)
    {
        foreach (int member in members)
            Join(members[0], member);
    }

    public void Join(int x, int y)
    {
        (x, y) = (Find(x), Find(y));
        if (x == y)
            return;

        // Hanging the smaller part under the larger keeps every path logarithmic.
        if (parent[x] > parent[y])
            (x, y) = (y, x);
        parent[x] += parent[y];
        parent[y] = x;
        Count--;
    }
}
