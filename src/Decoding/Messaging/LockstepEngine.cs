namespace ActorDecoder.Decoding;

/// <summary>
/// Runs the vertex programs one after another on the calling thread. It passes exactly the actor engine's messages,
/// in an order that a trace can show.
/// </summary>
internal sealed class LockstepEngine(QuantumCode code) : Engine(code, threads: 1)
{
    /// <summary>Sees each payload as it is sent: the step, the sender, the edge and the words.</summary>
    public Action<Step, int, int, ArraySegment<uint>>? Tap { get; init; }

    internal override bool SendsMessages => true;

    internal override int BatchSize(DecoderOptions options, double density) => 256;

    private protected override void RunPart(DecodeJob job, CancellationToken cancel)
    {
        var complex = Code.Layout.Complex;
        var factory = Decoders.Vertices(Code.Layout.Local, VertexSpec.Of(job));
        var programs = new IVertexProgram?[4 * complex.Size];
        var (roster, reports, calls) = (new Roster(0, programs.Length), new ReportBuilder(), new List<Call>());
        var (inbox, outbox) = (new Inbox(complex.DegreeA, complex.DegreeB), new Outbox(complex.DegreeA, complex.DegreeB));

        // Never recycled, so whoever taps a payload may keep it.
        var arena = new WordArena();
        List<(int To, int Edge, ArraySegment<uint> Payload)> sent = [];
        foreach (var plan in Decoders.Schedule(Code.Layout, job))
        {
            cancel.ThrowIfCancellationRequested();
            var arrived = sent.ToLookup(mail => mail.To);
            sent.Clear();
            roster.Open(plan.Step, plan.Inputs, calls);
            foreach (var (vertex, _, input) in calls)
            {
                inbox.Clear();
                inbox.Input = input;
                foreach (var mail in arrived[vertex])
                    inbox.Put(mail.Edge, mail.Payload);
                var reply = outbox.Seal((programs[vertex] ??= factory(VertexId.Class(vertex))).Act(plan.Step, inbox, outbox), arena);
                foreach (int edge in Word.Support(reply.Edges))
                {
                    Tap?.Invoke(plan.Step, vertex, edge, outbox.Payload(edge));
                    sent.Add((complex.Neighbour(vertex, edge), edge, outbox.Payload(edge)));
                    roster.Expect(sent[^1].To);
                }
                roster.SetHolding(vertex, reply.Holding);
                reports.Add(vertex, reply, detailed: job.Observer is not null);
            }
            plan.Complete(reports.Build());
        }
    }
}
