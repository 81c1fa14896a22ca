namespace ActorDecoder.Actors;

/// <summary>A worker that holds the whole problem, and decodes whole shots on an engine of its own.</summary>
/// <param name="setups">What the coordinator's messages name by number.</param>
/// <param name="threads">The threads of its engines.</param>
/// <param name="coordinator">Where the answers go.</param>
internal sealed class ShotShare(SetupReceiver setups, int threads, Link coordinator) : IAsyncDisposable
{
    private readonly Lock gate = new();
    private readonly Dictionary<int, RangeCounter> simulations = [];
    private readonly CancellationTokenSource stopped = new();
    private DirectEngine? directEngine;
    private ActorEngine? actorEngine;

    /// <summary>Takes a message of the coordinator's. All work that it asks for runs on other threads.</summary>
    public void Receive(WireMessage message)
    {
        switch (message)
        {
            case DecodeShots request:
                var setup = setups.Setup(request.Setup).Setup;
                Work(() => Decode(setup, request), stopped.Token);
                break;
            case StartCounting start:
                Start(start);
                break;
            case CountRange count:
                simulations.GetValueOrDefault(count.Simulation)?.Add(count.Range);
                break;
            case StopCounting stop when simulations.Remove(stop.Simulation, out var counter):
                counter.Dispose();
                break;
        }
    }

    /// <summary>Ends all work. Stopping the actors can take seconds.</summary>
    public async ValueTask DisposeAsync()
    {
        foreach (var counter in simulations.Values)
            counter.Dispose();
        await stopped.CancelAsync().ConfigureAwait(false);
        await OwnThread.Run(StopEngines).ConfigureAwait(false);
    }

    private void StopEngines()
    {
        lock (gate)
        {
            actorEngine?.Dispose();
            directEngine?.Dispose();
            actorEngine = null;
            directEngine = null;
        }
    }

    private void Start(StartCounting start)
    {
        var request = new CountingRequest(setups.Task(start.Task), start.ListsFailures, start.ListsObservables);
        var counter = simulations[start.Simulation] = new RangeCounter(start, request, message => coordinator.Send(message));
        Work(
            () =>
            {
                var engine = EngineFor(request.Task.Problem, start.Direct);
                counter.Prepare(engine);
                for (int slot = 0; slot < engine.Slots; slot++)
                    Work(() => counter.CountUntilStopped(engine), counter.Stopped);
            },
            counter.Stopped);
    }

    private void Decode(DecoderSetup setup, DecodeShots request)
    {
        setup.Decoder.Check(setup.Problem, setup.Options);
        var job = ShotTransfer.Job(setup, request);
        EngineFor(setup.Problem, request.Direct).Run(job, stopped.Token);
        coordinator.Send(ShotTransfer.Answer(request.Job, job));
    }

    private Engine EngineFor(Problem problem, bool direct)
    {
        lock (gate)
        {
            stopped.Token.ThrowIfCancellationRequested();
            if (direct)
                return directEngine ??= new DirectEngine(problem, threads);
            ActorTree.CheckRoom(problem.EstimatedVertices, "use --engine direct, or spread the vertices");
            return actorEngine ??= new ActorEngine(problem, threads);
        }
    }

    // A failure is the coordinator's news, unless the work had been called off.
    private void Work(Action work, CancellationToken calledOff) => OwnThread.Start("shots", () =>
    {
        try
        {
            work();
        }
        catch (Exception e)
        {
            if (!calledOff.IsCancellationRequested)
                coordinator.Send(WorkFailed.Of(e));
        }
    });
}
