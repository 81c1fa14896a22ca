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
        return lease.Value.TryRun(job, job.Source is null ? form : new ResidualForm(form), cancel);
    }

    public void Dispose()
    {
        graphs.Dispose();
        system.Terminate().GetAwaiter().GetResult();
    }

    private PlacedGraph Start(DecoderSetup setup, VertexGraph graph) =>
        new(++lastGraph, setup, graph.Vertices, new ActorTree(system), Slots, () => Interlocked.Increment(ref lastEpoch));

    /// <summary>A decoder's form for shots that the workers draw. One more step fetches what is left of their errors.</summary>
    private sealed class ResidualForm(IMessageForm decoder) : IMessageForm
    {
        public VertexGraph Graph => decoder.Graph;

        public IVertexProgram CreateVertex(int vertex) => decoder.CreateVertex(vertex);

        public IEnumerable<StepPlan> Schedule(DecodeJob job) =>
            decoder.Schedule(job).Append(new StepPlan(job, new Step(StepKind.Residual, job.Count))
            {
                AddCorrections = residuals => ShardErrors.AddResiduals(job, residuals),
            });
    }
}
