namespace ActorDecoder.Actors;

/// <summary>Places the vertices of each graph that a job needs over the workers.</summary>
/// <param name="problem">The engine's problem.</param>
/// <param name="first">The workers that the run starts with.</param>
internal sealed class VertexSpread(Problem problem, IReadOnlyList<Worker> first) : ISpread
{
    private readonly MessageForms forms = new();
    private readonly GraphCache<PlacedGraph> graphs = new();
    private volatile IReadOnlyList<Worker> workers = [];
    private int lastGraph, lastEpoch;

    // While one slot waits for the network, another keeps the workers busy.
    public int Slots { get; } = ActorEngine.SlotsFor(problem, Math.Min(Limits.Threads, first.Min(worker => worker.Threads) + 1));

    public void Regroup(IReadOnlyList<Worker> workers)
    {
        // First, so that a worker knows its peers before any placement that has them.
        var peers = new PeerList([.. workers.Select(worker => worker.Peer)]);
        foreach (var worker in workers)
            worker.SendLater(() => worker.Link.Send(peers));

        this.workers = workers;
        foreach (var graph in graphs.All)
            graph.Place(workers);
    }

    public void Receive(Worker from, WireMessage message, Traffic traffic)
    {
        foreach (var graph in graphs.All)
            graph.Receive(from, message, traffic);
    }

    public (int Vertices, bool Starting) ActorsOf(Worker worker)
    {
        var each = Array.ConvertAll(graphs.All, graph => graph.ActorsOf(worker));
        return (each.Sum(actors => actors.Vertices), each.Any(actors => actors.Starting));
    }

    public bool TryRun(DecodeJob job, bool direct, CancellationToken cancel)
    {
        var form = forms.Of(job.Setup);
        using var lease = graphs.Lease(form.Graph, () => Start(job.Setup, form.Graph));
        lease.Value.PlaceOnce(() => workers);
        return lease.Value.TryRun(job, form.Schedule(job), cancel);
    }

    public void Dispose() => graphs.Dispose();

    private PlacedGraph Start(DecoderSetup setup, VertexGraph graph) =>
        new(++lastGraph, setup, graph.Vertices, Slots, () => Interlocked.Increment(ref lastEpoch));
}
