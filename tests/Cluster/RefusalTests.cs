using System.Collections.Concurrent;
using System.Runtime.Serialization;
using ActorDecoder.Actors;
using Akka.Actor;

namespace ActorDecoder.Tests;

/// <summary>Nodes in this process, on loopback, that must not work together.</summary>
[Collection(Clusters.Name)]
public sealed class RefusalTests : IDisposable
{
    private const string OtherVersion = "protocol 99 of actor-decoder 9.9.9";
    private static readonly QuantumCode Code = QuantumCode.Load("lrz-144-12-11");

    private readonly CancellationTokenSource stop = new();
    private readonly ConcurrentQueue<string> workerNotes = [];
    private readonly List<Task> workers = [];

    public void Dispose()
    {
        stop.Cancel();
        Assert.All(workers, worker => Assert.ThrowsAny<OperationCanceledException>(() => worker.GetAwaiter().GetResult()));
        stop.Dispose();
    }

    [Fact]
    public void WorkerWithoutTheCertificateIsLeftOut()
    {
        string own = ClusterCertificate.CreatePem();
        var plan = new ClusterPlan([StartWorker(ClusterCertificate.CreatePem()), StartWorker(null), StartWorker(own)])
        {
            Certificate = ClusterCertificate.Parse(own, "own.pem"),
            Grace = TimeSpan.FromSeconds(2),
        };
        ConcurrentQueue<string> notes = [];
        using var engine = new ClusterEngine(Problem.Of(Code), 1, plan, Spread.Vertices, notes.Enqueue);

        Assert.Equal([7], engine.Decode(ErrorType.X, Code.Syndrome(ErrorType.X, [7])).Correction);
        Assert.StartsWith($"Starting with 1 of 3 workers, without {plan.Workers[0]} (", Assert.Single(notes));
        Clusters.AssertRefused(Code, plan with { Workers = [plan.Workers[0]] }, "it has another certificate");
        Assert.Single(workerNotes, note => note.StartsWith("Joined", StringComparison.Ordinal));
    }

    [Fact]
    public void WorkerRefusesACoordinatorWithoutTheCertificate()
    {
        string own = ClusterCertificate.CreatePem();
        var worker = StartWorker(own);

        // It accepts any worker, so only the worker's own check stands in its way.
        var lenient = new Akka.Remote.Transport.DotNetty.DotNettySslSetup(
            ClusterCertificate.Parse(ClusterCertificate.CreatePem(), "other.pem"), suppressValidation: true,
                requireMutualAuthentication: true, (_, _, _, _, _) => true);
        using (var stranger = ActorSystem.Create("actor-decoder",
            BootstrapSetup.Create().WithConfig(ClusterSettings.For(Endpoint.AnyLoopbackPort, tls: true)).And(lenient)))
        {
            var entry = ((ExtendedActorSystem)stranger)
                .Provider.ResolveActorRef($"akka.ssl.tcp://actor-decoder@{worker}/user/node");
            _ = entry.Ask(new Greeting(GreetingKind.Invite, 1, SilenceSeconds: 8).ToBytes());
            Clusters.WaitUntil(() => !workerNotes.IsEmpty, "the worker's answer");
        }
        var plain = new ClusterPlan([worker]) { Wait = TimeSpan.FromSeconds(2) };
        Assert.StartsWith("no worker joined",
            Assert.Throws<EngineException>(() =>
                new ClusterEngine(Problem.Of(Code), 1, plain, Spread.Shots, _ => { })).Message);
        Assert.EndsWith("it does not have this cluster's certificate.", Assert.Single(workerNotes));

        using var welcome =
            new ClusterEngine(Problem.Of(Code), 1, new([worker]) { Certificate = ClusterCertificate.Parse(own, "own.pem") },
            Spread.Shots, _ => { });
        Assert.Equal([7], welcome.Decode(ErrorType.X, Code.Syndrome(ErrorType.X, [7])).Correction);
    }

    [Fact]
    public void CoordinatorNamesBothVersions()
    {
        using var other = new NodeSystem(Endpoint.AnyLoopbackPort, certificate: null, _ => { });
        other.StartEntry(Props.Create(() => new OtherRelease()));
        var refusal =
            Assert.Throws<EngineException>(() =>
                new ClusterEngine(Problem.Of(Code), 1, new([other.Self]), Spread.Vertices, _ => { }));
        Assert.Equal($"the worker {other.Self} speaks {OtherVersion}, but this program speaks {Greeting.OwnVersion}",
            refusal.Message);
    }

    [Fact]
    public async Task WorkerNamesBothVersions()
    {
        using var other = new NodeSystem(Endpoint.AnyLoopbackPort, certificate: null, _ => { });
        var invitation = new Greeting(GreetingKind.Invite, other.Node) { Version = OtherVersion };
        var answer = Greeting.Read(
            await other.EntryOf(StartWorker(null)).Ask<byte[]>(invitation.ToBytes(), ToolProcess.Patience));
        Assert.Equal((GreetingKind.Decline, Greeting.OwnVersion), (answer.Kind, answer.Version));
        Assert.EndsWith($"it speaks {OtherVersion}, but this worker speaks {Greeting.OwnVersion}.", Assert.Single(workerNotes));
    }

    [Fact]
    public void NodeReadsOnlyBytesAndMembershipMessages()
    {
        using var node = new NodeSystem(Endpoint.AnyLoopbackPort, certificate: null, _ => { });
        object[] others = [new List<int> { 1 }, "text", PoisonPill.Instance, new Status.Failure(new IOException()),
            new Google.Protobuf.WellKnownTypes.Empty()];
        var serialization = node.System.Serialization;
        Assert.All(others.Select(other => serialization.FindSerializerFor(other).Identifier).Concat([3, 22, 36]), id =>
            Assert.Contains("is turned off",
                Assert.Throws<SerializationException>(() => serialization.Deserialize("{}"u8.ToArray(), id, "")).Message));
        Assert.True(node.System.Settings.Config.GetBoolean("akka.remote.untrusted-mode"));
    }

    private Endpoint StartWorker(string? pem)
    {
        var listening = new TaskCompletionSource<Endpoint>(TaskCreationOptions.RunContinuationsAsynchronously);
        var worker = new WorkerNode(threads: 1, pem is null
            ? null : ClusterCertificate.Parse(pem, "worker.pem"), workerNotes.Enqueue);
        workers.Add(Task.Factory.StartNew(() =>
            worker.Serve(Clusters.FreeEndpoints(1), listening.SetResult, stop.Token), TaskCreationOptions.LongRunning));
        return listening.Task.WaitAsync(ToolProcess.Patience).GetAwaiter().GetResult();
    }

    private sealed class OtherRelease : UntypedActor
    {
        protected override void OnReceive(object message) =>
            Sender.Tell(new Greeting(GreetingKind.Accept, 1) { Version = OtherVersion }.ToBytes());
    }
}
