using System.Collections.Concurrent;
using System.Diagnostics;
using Akka.Actor;
using Akka.Cluster;

namespace ActorDecoder.Actors;

/// <summary>
/// A node's end of the network, for one run: an actor system with Akka.Cluster, and a <see cref="Link"/> to each node that it
/// works with. The vertices live in another actor system, so that heartbeats never queue behind them and a worker can rejoin
/// without waiting for them to stop.
/// </summary>
internal sealed class NodeSystem : IDisposable
{
    private const string SystemName = "actor-decoder", EntryName = "node";
    private const int ConnectAttempts = 3;

    private static readonly TimeSpan TickInterval = TimeSpan.FromMilliseconds(100), StopLimit = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan BetweenAttempts = TimeSpan.FromMilliseconds(500);

    // A node that was itself paused has not been listening, and must not hold that time against the others.
    private static readonly TimeSpan LongestTick = TimeSpan.FromSeconds(1);

    private readonly Listener listener;
    private readonly MembershipTransport transport;
    private readonly ConcurrentDictionary<int, Link> links = [];
    private readonly Lock oneCall = new();
    private INodeRole? role;
    private IActorRef entry = ActorRefs.Nobody;
    private volatile bool disposed;

    /// <param name="listener">The node's port, which stays the caller's.</param>
    public NodeSystem(Listener listener)
    {
        this.listener = listener;
        var setup = new TransportSetup(listener);
        System = ActorSystem.Create(
            SystemName, BootstrapSetup.Create().WithConfig(ClusterSettings.Config).And(RefusingSerializer.Setup).And(setup));
        transport = setup.Transport!;
        Cluster = Cluster.Get(System);
    }

    public ActorSystem System { get; }

    public Cluster Cluster { get; }

    /// <summary>Where the others reach it.</summary>
    public Endpoint Self => listener.Self;

    /// <summary>Its number, which tells it from earlier nodes at the same address.</summary>
    public int Node => Cluster.SelfUniqueAddress.Uid;

    /// <summary>Starts taking connections, and telling <paramref name="given"/> what happens.</summary>
    public void Start(INodeRole given)
    {
        entry = System.ActorOf(DirectProps.Of(() => new EntryActor(this)), EntryName);
        role = given;
        listener.OnConnection = Serve;
        OwnThread.Start("clock", TickUntilDisposed);
    }

    /// <summary>Calls the role while no other call runs.</summary>
    public void Call(Action<INodeRole> call)
    {
        lock (oneCall)
        {
            if (role is null || disposed)
                return;
            try
            {
                call(role);
            }
            catch (Exception e)
            {
                role.Crashed(e);
            }
        }
    }

    /// <summary>Tells the role of a failure on some other thread.</summary>
    public void Crash(Exception cause) => Call(current => current.Crashed(cause));

    public Address AddressOf(Endpoint endpoint) => new(Cluster.SelfAddress.Protocol, SystemName, endpoint.Host, endpoint.Port);

    /// <summary>Sends a greeting. It may be lost; an answer comes to <see cref="INodeRole.Greeted"/>.</summary>
    public void Greet(Endpoint endpoint, Greeting greeting)
    {
        var path = new RootActorPath(AddressOf(endpoint)) / "user" / EntryName;
        ((ExtendedActorSystem)System).Provider.ResolveActorRef(path).Tell(greeting.ToBytes(), entry);
    }

    /// <summary>The link to a node that makes the connection itself, or has done so.</summary>
    public Link LinkFrom(int node) => links.GetOrAdd(node, _ => new Link(node));

    /// <summary>The link to a node, whose connection this one now starts to make.</summary>
    public Link LinkTo(Peer peer)
    {
        var link = LinkFrom(peer.Node);
        OwnThread.Start("link", () => Connect(link, peer));
        return link;
    }

    public void Dispose()
    {
        listener.OnConnection = null;
        disposed = true;
        foreach (var link in links.Values)
            link.Close();
        System.Terminate().Wait(StopLimit);
    }

    private void TickUntilDisposed()
    {
        for (var clock = Stopwatch.StartNew(); !disposed; Thread.Sleep(TickInterval))
        {
            var passed = clock.Elapsed < LongestTick ? clock.Elapsed : LongestTick;
            clock.Restart();
            Call(current => current.Tick(passed));
        }
    }

    private void Connect(Link link, Peer peer)
    {
        for (int attempt = 1; !link.IsClosed; attempt++)
        {
            try
            {
                var connection = listener.Connector.Connect(peer.Endpoint);
                connection.Write(new LinkOpening(Node, peer.Node).ToBytes());
                Run(link, connection);
                return;
            }
            catch (Exception e) when (Connection.IsFailure(e))
            {
                if (attempt < ConnectAttempts)
                {
                    Thread.Sleep(BetweenAttempts);
                    continue;
                }
                link.Close();
                Call(current => current.LinkClosed(link, ConnectionFailures.Describe(e)));
            }
        }
    }

    private void Serve(Connection connection, ReadOnlyMemory<byte> firstRecord)
    {
        if (LinkOpening.TryRead(firstRecord.Span) is not { } opening)
            transport.Serve(connection, firstRecord);
        else if (opening.To == Node)
            Run(LinkFrom(opening.From), connection);
        else
            connection.Close();
    }

    private void Run(Link link, Connection connection)
    {
        if (disposed)
            link.Close();
        void Receive(WireMessage message, Traffic traffic) => Call(current => current.Received(link, message, traffic));
        try
        {
            if (link.Run(connection, Receive) is { } cause)
                Call(current => current.LinkClosed(link, cause));
        }
        catch (Exception e)
        {
            // Such as too little memory for a message. It must not end a program that uses the library.
            Crash(e);
        }
    }
}
