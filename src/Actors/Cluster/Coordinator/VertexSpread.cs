using Akka.Actor;

namespace ActorDecoder.Actors;

/// <summary>Places the vertices of each graph that a job needs over the workers.</summary>
internal sealed class VertexSpread : ISpread
{
    private readonly ActorSystem system;
    private readonly MessageForms forms = new();
    private readonly GraphCache<PlacedGraph> graphs = new();
    private volatile IReadOnlyList<Worker> workers = [];
    private int lastGraph, lastEpoch;

    public VertexSpread(Problem problem, int threads, IReadOnlyList<Worker> first)
    {
        // While one slot waits for the network, another keeps the workers busy.
        Slots = ActorEngine.SlotsFor(problem, Math.Min(Limits.Threads, first.Min(worker => worker.Threads) + 1));
        system = ActorSystem.Create("actor-decoder", AkkaSettings.Local(Math.Min(threads, Slots)));
    }

    public int Slots { get; }

    public void Regroup(IReadOnlyList<Worker> workers)
    {
        this.workers = workers;
        foreach (var graph in graphs.All)
            graph.Place(workers);
    }

    public void Receive(Worker from, WireMessage message, Traffic traffic)
    {
        foreach (var graph in graphs.All)
            graph.Receive(from, message, traffic);
    }

    public (int Vertices, bool Starting) Burden(Worker worker)
    {
        var each = Array.ConvertAll(graphs.All, graph => graph.Burden(worker));
        return (each.Sum(burden => burden.Vertices), each.Any(burden => burden.Starting));
    }

    public bool TryRun(DecodeJob job, CancellationToken cancel)
    {
        var form = forms.Of(job.Setup);
        using var lease = graphs.Lease(form.Graph, () => Start(job.Setup, form.Graph));
        lease.Value.PlaceOnce(() => workers);
        return lease.Value.TryRun(job, form, cancel);
    }

    public void Dispose()
    {
        graphs.Dispose();
        system.Terminate().GetAwaiter().GetResult();
    }

    private PlacedGraph Start(DecoderSetup setup, VertexGraph graph) =>
        new(++lastGraph, setup, graph.Vertices, new ActorTree(system), Slots, () => Interlocked.Increment(ref lastEpoch));
}
