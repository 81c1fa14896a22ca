using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;

namespace ActorDecoder.Actors;

/// <summary>
/// A worker. An Akka node can join one cluster once, so it starts a fresh one at the same address after each run.
/// </summary>
/// <param name="threads">The threads that its actors share.</param>
/// <param name="certificate">The cluster's certificate, or null on loopback.</param>
/// <param name="note">Told when runs begin and end, and of nodes that were refused.</param>
internal sealed class WorkerNode(int threads, X509Certificate2? certificate, Action<string> note)
{
    private static readonly TimeSpan RebindLimit = TimeSpan.FromSeconds(30), RebindPause = TimeSpan.FromMilliseconds(100);

    // A refused node keeps trying, several times a second.
    private static readonly TimeSpan BetweenRefusals = TimeSpan.FromMinutes(1);

    private long nextRefusal;

    /// <summary>The decoders that it can run.</summary>
    public DecoderTable Decoders { get; init; } = DecoderTable.BuiltIn;

    /// <summary>Serves one run after another until it is cancelled.</summary>
    /// <param name="choices">It listens at the first of these that is this machine's and free.</param>
    /// <param name="listening">Told where, once.</param>
    /// <param name="cancel">Ends it.</param>
    public void Serve(IReadOnlyList<Endpoint> choices, Action<Endpoint> listening, CancellationToken cancel)
    {
        var node = Open(choices);
        for (bool first = true; ; first = false, node = Reopen(node.Self, cancel))
        {
            using (node)
            {
                var service = new Service(node, threads, Decoders, note, Refused);
                node.StartEntry(DirectProps.Of(() => new EntryActor(service)));
                if (first)
                    listening(node.Self);
                service.Ended.Wait(cancel);
                note(service.Ended.Result);
            }
        }
    }

    private NodeSystem Open(IReadOnlyList<Endpoint> choices)
    {
        List<string> obstacles = [];
        foreach (var choice in choices)
        {
            try
            {
                return Listen(choice);
            }
            catch (EngineException e)
            {
                bool foreign = e.InnerException is SocketException { SocketErrorCode: SocketError.AddressNotAvailable };
                obstacles.Add(foreign ? $"{choice} is not an address of this machine" : e.Message);
            }
        }
        throw new EngineException($"no address is left for this worker: {string.Join("; ", obstacles)}");
    }

    private NodeSystem Reopen(Endpoint self, CancellationToken cancel)
    {
        for (var waited = TimeSpan.Zero; waited < RebindLimit && self.Obstacle() is not null; waited += RebindPause)
            Task.Delay(RebindPause, cancel).GetAwaiter().GetResult();
        return Listen(self);
    }

    private NodeSystem Listen(Endpoint self) =>
        new(self, certificate, peer => Refused($"Refused a node at {peer}: it does not have this cluster's certificate."));

    private void Refused(string message)
    {
        long now = Environment.TickCount64;
        if (now < Interlocked.Read(ref nextRefusal))
            return;
        Interlocked.Exchange(ref nextRefusal, now + (long)BetweenRefusals.TotalMilliseconds);
        note(message);
    }
}
