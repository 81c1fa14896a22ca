namespace ActorDecoder.Actors;

/// <summary>
/// Keeps the actors of the graphs that were used last. Starting them takes long, and a sliding window goes back and forth
/// between a few graphs. A graph is never stopped while a job has it on lease.
/// </summary>
/// <typeparam name="T">A graph's actors, which stop when it is disposed.</typeparam>
internal sealed class GraphCache<T> : IDisposable where T : IDisposable
{
    private const int MostGraphs = 8;

    // Idle graphs are kept only up to this many vertices together, which take a few hundred megabytes.
    private const int MostIdleVertices = 200_000;

    private readonly Lock gate = new();

    // The least recently used comes first.
    private readonly List<Entry> entries = [];
    private bool disposed;

    /// <summary>The actors of all graphs that it has now.</summary>
    public T[] All
    {
        get
        {
            lock (gate)
                return [.. entries.Select(entry => entry.Actors)];
        }
    }

    /// <summary>The actors of a graph, which stay until the lease is disposed.</summary>
    /// <param name="graph">The graph.</param>
    /// <param name="start">Begins to start them, if they are not there. It must return at once.</param>
    public Leased Lease(VertexGraph graph, Func<T> start)
    {
        Entry entry;
        List<Entry> dropped = [];
        lock (gate)
        {
            ObjectDisposedException.ThrowIf(disposed, this);
            if (entries.Find(known => known.Graph == graph) is { } found)
            {
                entry = found;
                entries.Remove(entry);
            }
            else
            {
                entry = new Entry(graph, start());
                dropped = MakeRoom();
            }
            entries.Add(entry);
            entry.Leases++;
        }
        dropped.ForEach(old => old.Actors.Dispose());
        return new(this, entry);
    }

    public void Dispose()
    {
        lock (gate)
            disposed = true;
        foreach (var actors in All)
            actors.Dispose();
    }

    /// <summary>Takes out the oldest idle graphs until another fits.</summary>
    private List<Entry> MakeRoom()
    {
        List<Entry> idle = entries.FindAll(entry => entry.Leases == 0), dropped = [];
        long idleVertices = idle.Sum(entry => (long)entry.Graph.Vertices);
        foreach (var oldest in idle)
        {
            if (entries.Count < MostGraphs && idleVertices <= MostIdleVertices)
                break;
            entries.Remove(oldest);
            dropped.Add(oldest);
            idleVertices -= oldest.Graph.Vertices;
        }
        return dropped;
    }

    internal readonly struct Leased(GraphCache<T> cache, Entry entry) : IDisposable
    {
        public T Value => entry.Actors;

        public void Dispose()
        {
            lock (cache.gate)
                entry.Leases--;
        }
    }

    internal sealed class Entry(VertexGraph graph, T actors)
    {
        public VertexGraph Graph => graph;

        public T Actors => actors;

        public int Leases { get; set; }
    }
}
