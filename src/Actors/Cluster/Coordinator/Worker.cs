namespace ActorDecoder.Actors;

/// <summary>A worker while it serves the run, as the coordinator sees it.</summary>
/// <param name="peer">Its number and address.</param>
/// <param name="threads">The threads that it works with.</param>
/// <param name="link">The way to it.</param>
/// <param name="fail">Ends the run for an exception of <see cref="SendLater"/>.</param>
internal sealed class Worker(Peer peer, int threads, Link link, Action<Exception> fail)
{
    private readonly Lock gate = new();
    private Task sending = Task.CompletedTask;

    public Peer Peer => peer;

    public int Node => peer.Node;

    public int Threads => threads;

    public Link Link => link;

    public SetupSender Setups { get; } = new(link);

    /// <summary>
    /// Runs a call that sends, after those given before, on a thread that may wait for this worker. The caller does not wait,
    /// so a worker that is slow to take a large problem holds up no other.
    /// </summary>
    public void SendLater(Action send)
    {
        void SendOrFail(Task _)
        {
            try
            {
                send();
            }
            catch (Exception e)
            {
                fail(e);
            }
        }

        lock (gate)
            sending = sending.ContinueWith(SendOrFail, default, TaskContinuationOptions.LongRunning, TaskScheduler.Default);
    }
}
