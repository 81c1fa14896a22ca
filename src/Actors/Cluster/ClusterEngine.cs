using Akka.Actor;

namespace ActorDecoder.Actors;

/// <summary>
/// The actor engine over several processes. Decoding is deterministic, so the cure for any loss is to run the unfinished
/// jobs again; a job's results are only handed over whole, so no shot is lost or counted twice.
/// </summary>
internal sealed class ClusterEngine : Engine
{
    // A job that brings down every worker that it meets would otherwise go round for ever among workers that restart.
    private const int MostReplays = 20;
    private static readonly TimeSpan DismissalLimit = TimeSpan.FromSeconds(2);

    private readonly LocalWorkers? owned;
    private readonly NodeSystem node;
    private readonly Membership membership;
    private readonly IActorRef entry;
    private readonly CancellationTokenSource ended = new();
    private readonly ISpread spread;

    /// <summary>Gathers the workers, and returns when they have joined.</summary>
    /// <param name="problem">What it decodes.</param>
    /// <param name="threads">The threads of this process.</param>
    /// <param name="plan">The workers.</param>
    /// <param name="kind">What they share out.</param>
    /// <param name="note">Told of each loss and each latecomer, on any thread.</param>
    /// <param name="owned">The workers' processes, if they end with the engine.</param>
    /// <param name="cancel">Gives up on starting.</param>
    public ClusterEngine(
        Problem problem, int? threads, ClusterPlan plan, Spread kind, Action<string> note, LocalWorkers? owned = null,
        CancellationToken cancel = default)
        : base(problem, threads)
    {
        this.owned = owned;

        // A worker on this very machine may have a name that leads to loopback, from where no other could be reached.
        var self = plan.Coordinator ?? plan.Workers.Select(Endpoint.Facing).OfType<Endpoint>().MinBy(facing => facing.IsLoopback)
            ?? throw new EngineException($"this machine has no route to any worker: {string.Join(", ", plan.Workers)}");
        node = new NodeSystem(self, plan.Certificate, refused: _ => { });
        node.Cluster.Join(node.Cluster.SelfAddress);
        ISpread CreateSpread(IReadOnlyList<Worker> workers) =>
            kind == Spread.Shots
                ? new ShotSpread(problem, workers, plan.Workers.Count)
                : new VertexSpread(problem, Threads, workers);
        membership = new Membership(node, plan, CreateSpread, note);
        membership.Entry = entry = node.StartEntry(DirectProps.Of(() => new EntryActor(membership)));
        membership.Ended.ContinueWith(_ => ended.Cancel(), TaskScheduler.Default);
        owned?.WhenOneEnds((endpoint, cause) => OnEntry(() => membership.Close(endpoint, cause)));
        try
        {
            spread = UntilEnded(token =>
            {
                membership.Started.Wait(token);
                return membership.Started.Result;
            }, cancel);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    internal override int Slots => spread.Slots;

    internal override bool SendsMessages => true;

    // Sparse errors earn no larger batch here: a loss replays the batch, and work should soon go on.
    internal override int BatchSize(DecoderSetup setup, double density) => BatchSizes.ByDefault(setup, Slots, UnknownDensity);

    internal override int BatchRoom(DecoderSetup setup, double density) =>
        Math.Max(BatchSize(setup, density), setup.Decoder.MemoryOnActors(setup.Problem, density).ShotsAlwaysAllowed);

    private protected override void RunPart(DecodeJob job, CancellationToken cancel)
    {
        long controlMessages = job.Overhead.ControlMessages;
        int steps = 0, observed = 0;
        void ObserveOnce(StepPlan plan)
        {
            if (++steps <= observed)
                return;
            observed = steps;
            job.Observer(plan);
        }

        var attempt = job.Observer is null ? job : job with { Observer = ObserveOnce };
        for (int replays = 0; !UntilEnded(token => spread.TryRun(attempt, token), cancel); replays++)
        {
            cancel.ThrowIfCancellationRequested();
            if (membership.Ended.IsCompleted)
                throw Failure();
            if (replays == MostReplays)
                throw new EngineException(
                    $"a batch was replayed {MostReplays} times, and a worker or its mail was lost each time");

            // The other half of the job keeps its results. The network did carry the lost attempt, so its traffic stays too.
            (job.Overhead.ControlMessages, steps) = (controlMessages, 0);
            foreach (var batch in job.Batches)
                batch.ClearResults(job.Count);
        }
    }

    private protected override void Stop()
    {
        OnEntry(() => membership.End(new EngineException("the engine was stopped")));
        membership.Ended.Wait(DismissalLimit);
        owned?.Dispose();
        node.Dispose();
        if (membership.Started.IsCompleted)
            membership.Started.Result.Dispose();
    }

    private void OnEntry(Action action) => entry.Tell(action, ActorRefs.NoSender);

    private EngineException Failure() => new(membership.Ended.Result.Message, membership.Ended.Result.InnerException);

    private T UntilEnded<T>(Func<CancellationToken, T> wait, CancellationToken cancel)
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancel, ended.Token);
        try
        {
            return wait(either.Token);
        }
        catch (OperationCanceledException)
        {
            cancel.ThrowIfCancellationRequested();
            throw Failure();
        }
    }
}
