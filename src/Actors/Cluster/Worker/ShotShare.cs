namespace ActorDecoder.Actors;

/// <summary>A worker that holds the whole code, and decodes whole jobs on an <see cref="ActorEngine"/> of its own.</summary>
internal sealed class ShotShare : IShare
{
    private readonly Outlet coordinator;
    private readonly List<Task> work = [];
    private volatile ActorEngine? engine;
    private volatile bool stopping;
    private DecoderOptions options = new();

    public ShotShare(LoadCode load, int threads, Outlet coordinator)
    {
        this.coordinator = coordinator;
        Answer(() =>
        {
            Shares.CheckRoom(4 * load.Complex.Size);
            engine = new ActorEngine(new QuantumCode("the coordinator's code", load.Complex, load.Local), threads);
            return new Ready(0);
        });
    }

    public void Receive(WireMessage message)
    {
        if (message is UseOptions use)
            options = use.Options;
        if (message is not DecodeShots request || engine is not { } actors)
            return;
        var chosen = options;
        Answer(() =>
        {
            actors.Check(chosen);
            var job = ShotTransfer.Job(actors.Code, chosen, request);
            actors.Run(job);
            return ShotTransfer.Answer(request.Job, job);
        });
    }

    public ValueTask DisposeAsync() => new(OnOwnThread(() =>
    {
        // Stopping the engine also fails the jobs that it still runs. One that is starting must first get there.
        stopping = true;
        if (engine is null)
            Task.WaitAll(work);
        engine?.Dispose();
        engine = null;
    }));

    // The engine blocks its caller, and the entry actor must go on sending pulses.
    private static Task OnOwnThread(Action action) =>
        Task.Factory.StartNew(action, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private void Answer(Func<WireMessage> find)
    {
        work.RemoveAll(task => task.IsCompleted);
        work.Add(OnOwnThread(() =>
        {
            try
            {
                coordinator.Send(find());
            }
            catch (Exception e)
            {
                if (!stopping)
                    coordinator.Send(Shares.Failure(e));
            }
        }));
    }
}
