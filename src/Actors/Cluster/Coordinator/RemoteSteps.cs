namespace ActorDecoder.Actors;

/// <summary>
/// Steps one job at a time through its schedule, on vertices that are on the workers: it sends each piece its part of a step,
/// and sums their reports. It does for one slot what a <see cref="CoordinatorActor"/> does in one process, but on the job's own
/// thread, which may wait for the network and is woken only once for each step.
/// </summary>
/// <param name="slot">The slot.</param>
internal sealed class RemoteSteps(int slot)
{
    private readonly object gate = new();
    private readonly ReportBuilder reports = new();
    private readonly List<StepResult> results = [];

    // The slot's count of steps, and how many pieces take part in the present one.
    private long tick;
    private int pieces;

    /// <summary>Takes a piece's result, on any thread. One of a step that was given up is dropped.</summary>
    public void Receive(StepResult result)
    {
        lock (gate)
        {
            if (result.Tick != tick)
                return;
            results.Add(result);
            if (results.Count == pieces)
                Monitor.Pulse(gate);
        }
    }

    /// <summary>Runs the steps of a job, or returns false as soon as <paramref name="stop"/> is set.</summary>
    public bool TryRun(DecodeJob job, IEnumerable<StepPlan> schedule, Epoch epoch, CancellationToken stop)
    {
        using var wake = stop.Register(() =>
        {
            lock (gate)
                Monitor.Pulse(gate);
        });

        // One tick is skipped, so that no job reads the mail that another has left.
        long firstTick = NextTick(epoch) + 1;

        // For each piece, the envelopes that the others sent it in the step before.
        var envelopes = new int[epoch.Pieces.Length];
        foreach (var plan in schedule)
        {
            var run = new RunStep(firstTick, NextTick(epoch), plan.Step, plan.Inputs, Detailed: job.Observer is not null);
            SendOrders(run, envelopes, job, epoch);
            if (!WaitForResults(stop))
                return false;
            plan.Complete(Sum(envelopes, job.Overhead));
        }
        return true;
    }

    private static Traffic Send(Worker worker, StepOrder order, DecodeJob job)
    {
        if (job.Source is not DrawnShots drawn || order.Run.Tick != order.Run.FirstTick)
            return worker.Setups.Send(job.Setup, setup => order with { Setup = setup });
        return worker.Setups.Send(
            job.Setup, drawn.Task, (setup, task) => order with { Setup = setup, Draw = new(task, drawn.FirstShot) });
    }

    private long NextTick(Epoch epoch)
    {
        lock (gate)
        {
            results.Clear();
            pieces = epoch.Pieces.Length;
            return ++tick;
        }
    }

    private void SendOrders(RunStep run, int[] envelopes, DecodeJob job, Epoch epoch)
    {
        var inputs = run.Inputs.ToLookup(parcel => epoch.Pieces.Holding(parcel.Vertex));
        for (int piece = 0; piece < envelopes.Length; piece++)
        {
            var part = run with { Inputs = [.. inputs[piece]] };
            var order = new StepOrder(epoch.Number, slot, piece, Setup: 0, part, envelopes[piece]);
            Send(epoch.Workers[piece], order, job).AddTo(job.Overhead);
        }
    }

    private bool WaitForResults(CancellationToken stop)
    {
        lock (gate)
        {
            while (results.Count < pieces && !stop.IsCancellationRequested)
                Monitor.Wait(gate);
            return !stop.IsCancellationRequested;
        }
    }

    // Returns the report of all pieces, and replaces the counts of envelopes by those of this step.
    private StepReport Sum(int[] envelopes, Overhead overhead)
    {
        Array.Clear(envelopes);
        foreach (var result in results)
        {
            reports.Add(result.Report);
            result.Traffic.AddTo(overhead);
            for (int piece = 0; piece < envelopes.Length; piece++)
                envelopes[piece] += result.EnvelopesTo[piece];
        }
        return reports.Build();
    }
}
