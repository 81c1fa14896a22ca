namespace ActorDecoder.Actors;

/// <summary>A worker that holds the whole code, and decodes whole jobs on an <see cref="ActorEngine"/> of its own.</summary>
internal sealed class ShotShare : IShare
{
    private readonly Outlet coordinator;
    private readonly TaskCompletionSource<ActorEngine?> engine = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly CancellationTokenSource stop = new();
    private DecoderOptions options = new();

    public ShotShare(LoadCode load, int threads, Outlet coordinator)
    {
        this.coordinator = coordinator;
        Answer(() =>
        {
            try
            {
                engine.SetResult(new ActorEngine(new QuantumCode("the coordinator's code", load.Complex, load.Local), threads));
                return new Ready(0);
            }
            finally
            {
                engine.TrySetResult(null);
            }
        });
    }

    public void Receive(WireMessage message)
    {
        if (message is UseOptions use)
            options = use.Options;
        if (message is not DecodeShots request || !engine.Task.IsCompleted || engine.Task.Result is not { } actors)
            return;
        var (chosen, cancel) = (options, stop.Token);
        Answer(() =>
        {
            actors.Check(chosen);
            var job = ShotTransfer.Job(actors.Code, chosen, request);
            actors.Run(job, cancel);
            return ShotTransfer.Answer(request.Job, job);
        });
    }

    public void Dispose()
    {
        stop.Cancel();
        engine.Task.ContinueWith(started => started.Result?.Dispose(), CancellationToken.None, TaskContinuationOptions.LongRunning, TaskScheduler.Default);
    }

    // The engine blocks its caller, and the entry actor must go on sending pulses.
    private void Answer(Func<WireMessage> work) => new Thread(() =>
    {
        try
        {
            coordinator.Send(work());
        }
        catch (Exception e)
        {
            if (!stop.IsCancellationRequested)
                coordinator.Send(Service.WorkFailure(e));
        }
    })
    { IsBackground = true }.Start();
}
