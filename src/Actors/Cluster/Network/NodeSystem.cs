using System.Security.Cryptography.X509Certificates;
using Akka;
using Akka.Actor;
using Akka.Cluster;
using Akka.Remote.Transport.DotNetty;

namespace ActorDecoder.Actors;

/// <summary>
/// A node's end of the network, for one run: an actor system with Akka.Cluster and one entry actor. The vertices live in
/// another, so that heartbeats never queue behind them and a worker can rejoin without waiting for them to stop.
/// </summary>
internal sealed class NodeSystem : IDisposable
{
    private const string SystemName = "actor-decoder", EntryName = "node";
    private static readonly TimeSpan StopLimit = TimeSpan.FromSeconds(10);

    /// <param name="self">Where to listen.</param>
    /// <param name="certificate">The cluster's certificate, or null for no TLS.</param>
    /// <param name="refused">Told the address of each node that shows another certificate.</param>
    /// <exception cref="EngineException">It cannot listen there.</exception>
    public NodeSystem(Endpoint self, X509Certificate2? certificate, Action<string> refused)
    {
        if (certificate is null && !self.IsLoopback)
            throw new InputException($"{self} is not on loopback, so it needs a certificate");
        if (self.Obstacle() is { } obstacle)
            throw new EngineException($"cannot listen on {self}: {obstacle.Message}", obstacle);

        var setup = BootstrapSetup.Create().WithConfig(ClusterSettings.For(self, tls: certificate is not null))
            .And(RefusingSerializer.Setup);
        if (certificate is not null)
        {
            bool IsOurs(X509Certificate2? shown, string peer)
            {
                bool same = shown is not null && shown.RawDataMemory.Span.SequenceEqual(certificate.RawDataMemory.Span);
                if (!same)
                    refused(peer);
                return same;
            }
            setup = setup.And(new DotNettySslSetup(
                certificate, suppressValidation: false, requireMutualAuthentication: true,
                (shown, _, peer, _, _) => IsOurs(shown, peer)));
        }
        try
        {
            System = ActorSystem.Create(SystemName, setup);
        }
        catch (Exception e) when (e is AggregateException or AkkaException)
        {
            throw new EngineException($"cannot listen on {self}: {e.GetBaseException().Message}", e);
        }

        // After a failed outgoing TLS handshake Akka starts its shutdown, so one wrong or dying worker would end the run.
        // Failing the first phase stops that.
        CoordinatedShutdown.Get(System).AddTask(CoordinatedShutdown.PhaseBeforeServiceUnbind, "stay",
            () => Task.FromException<Done>(new InvalidOperationException("the node stays")));
        Cluster = Cluster.Get(System);
        Self = EndpointOf(Cluster.SelfAddress);
    }

    public ActorSystem System { get; }

    public Cluster Cluster { get; }

    /// <summary>Where it listens, with the port that it was given.</summary>
    public Endpoint Self { get; }

    /// <summary>Its number, which tells it from earlier nodes at the same address.</summary>
    public int Node => Cluster.SelfUniqueAddress.Uid;

    public static Endpoint EndpointOf(Address address) => new(address.Host ?? "", address.Port ?? 0);

    public Address AddressOf(Endpoint endpoint) => new(Cluster.SelfAddress.Protocol, SystemName, endpoint.Host, endpoint.Port);

    public IActorRef StartEntry(Props props) => System.ActorOf(props, EntryName);

    public IActorRef EntryOf(Endpoint endpoint) =>
        ((ExtendedActorSystem)System).Provider.ResolveActorRef(new RootActorPath(AddressOf(endpoint)) / "user" / EntryName);

    public Outlet OutletTo(Peer peer)
    {
        var entry = EntryOf(peer.Endpoint);
        return new Outlet(Node, peer.Node, frame => entry.Tell(frame, ActorRefs.NoSender));
    }

    /// <summary>Counts a frame as a heartbeat. On a slow network the real ones wait behind a large step.</summary>
    public void Heard(Endpoint endpoint) => Cluster.FailureDetector.Heartbeat(AddressOf(endpoint));

    public void Dispose() => System.Terminate().Wait(StopLimit);
}
