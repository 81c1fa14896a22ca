namespace ActorDecoder.Actors;

/// <summary>A worker that holds the whole problem, and decodes whole jobs on an <see cref="ActorEngine"/> of its own.</summary>
internal sealed class ShotShare(Problem problem, SetupReceiver setups, int threads, Outlet coordinator) : IShare
{
    private readonly Lazy<ActorEngine> engine = new(() =>
    {
        Shares.CheckRoom(problem.EstimatedVertices);
        return new ActorEngine(problem, threads);
    });

    private volatile bool stopping;

    public void Receive(WireMessage message)
    {
        if (message is not DecodeShots request)
            return;
        var setup = setups[request.Setup].Setup;
        OnOwnThread(() =>
        {
            try
            {
                setup.Decoder.Check(setup.Problem, setup.Options);
                var job = ShotTransfer.Job(setup, request);
                engine.Value.Run(job);
                coordinator.Send(ShotTransfer.Answer(request.Job, job));
            }
            catch (Exception e)
            {
                if (!stopping)
                    coordinator.Send(Shares.Failure(e));
            }
        });
    }

    public ValueTask DisposeAsync() => new(OnOwnThread(() =>
    {
        // Stopping the engine also fails the jobs that it still runs.
        stopping = true;
        try
        {
            engine.Value.Dispose();
        }
        catch (EngineException)
        {
            // It never started, and the coordinator has been told why.
        }
    }));

    // The engine blocks its caller, and the entry actor must go on sending pulses.
    private static Task OnOwnThread(Action action) =>
        Task.Factory.StartNew(action, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
}
