namespace ActorDecoder.Decoding;

/// <summary>
/// Runs the vertex programs one after another on the calling thread. It passes exactly the actor engine's messages,
/// in an order that a trace can show.
/// </summary>
internal sealed class LockstepEngine(Problem problem) : Engine(problem, threads: 1)
{
    private readonly MessageForms forms = new();

    public LockstepEngine(QuantumCode code) : this(Problem.Of(code))
    {
    }

    /// <summary>Sees each payload as it is sent, and may keep it: the step, the sender, the edge and the words.</summary>
    public Action<Step, int, int, ArraySegment<uint>>? OnMessage { get; init; }

    internal override bool SendsMessages => true;

    /// <summary>The graph on which it runs a setup.</summary>
    public VertexGraph GraphOf(DecoderSetup setup) => forms.Of(setup).Graph;

    internal override int BatchSize(DecoderSetup setup, double density) => 256;

    private protected override void RunPart(DecodeJob job, CancellationToken cancel)
    {
        var form = forms.Of(job.Setup);
        var graph = form.Graph;
        var shard = Shard.Whole(graph);
        var programs = new IVertexProgram?[graph.Vertices];
        var wakeList = new WakeList(shard);
        var reports = new ReportBuilder();
        var (inbox, outbox) = (new Inbox(shard.MostEdges), new Outbox(shard.MostEdges));
        var arena = new WordArena();
        List<WakingVertex> waking = [];
        List<(EdgeEnd To, ArraySegment<uint> Payload)> sent = [];

        foreach (var plan in form.Schedule(job))
        {
            cancel.ThrowIfCancellationRequested();
            var arrived = sent.ToLookup(mail => mail.To.Vertex);
            sent.Clear();
            outbox.Open(plan.Step, reports.SumsOfThread, detailed: job.Observer is not null);
            wakeList.Open(plan.Step, plan.Inputs, waking);
            foreach (var (vertex, _, input) in waking)
            {
                inbox.Clear();
                inbox.Input = input;
                foreach (var (to, payload) in arrived[vertex])
                    inbox.Put(to.Edge, payload);

                var program = programs[vertex] ??= form.CreateVertex(vertex);
                bool isHolder = program.Act(plan.Step, inbox, outbox);
                var reply = outbox.Seal(graph.Degree(vertex), isHolder, arena);
                foreach (int edge in reply.Edges.As<int>())
                {
                    OnMessage?.Invoke(plan.Step, vertex, edge, outbox.Payload(edge));
                    var to = graph.FarEnd(vertex, edge);
                    sent.Add((to, outbox.Payload(edge)));
                    wakeList.Expect(to.Vertex);
                }
                wakeList.SetHolder(vertex, isHolder);
                reports.Add(vertex, reply);
            }
            plan.Complete(reports.Build());

            // This step's payloads live on for as long as the next step, or a listener, holds them.
            arena = new WordArena();
        }
    }
}
