using System.Collections.Concurrent;
using ActorDecoder.Actors;

namespace ActorDecoder.Tests;

/// <summary>
/// Akka delivers at most once. Here workers in this process lose single frames while their connections stay up.
/// </summary>
[Collection(Clusters.Name)]
public sealed class LostFrameTests : IDisposable
{
    private static readonly QuantumCode Code = QuantumCode.Load("lrz-144-12-11");

    private readonly LossyWorker[] workers = [new(), new()];
    private readonly ConcurrentQueue<string> notes = [];

    public void Dispose() => Array.ForEach(workers, worker => worker.Dispose());

    [Theory]
    [InlineData(false, "Mail to the worker")]
    [InlineData(true, "Lost the worker")]
    public void LostFrameIsCuredByAReplay(bool fromCoordinator, string note)
    {
        using var single = new ActorEngine(Code);
        using var engine = Start(Spread.Vertices);
        var job = Clusters.Job(Code, new(), 0.05, 200, ErrorType.X);
        workers[0].Loses = frame => (frame.From != workers[1].Node.Node) == fromCoordinator && frame.Part.Length > 100;

        Assert.Equal(Clusters.Run(single, job), Clusters.Run(engine, job));
        Assert.StartsWith($"{note} {workers[0].Node.Self} ", Assert.Single(notes));
    }

    [Fact]
    public void WorkersFaultEndsTheRunWithItsCause()
    {
        using var engine = Start(Spread.Shots);
        var refusedThere = Clusters.Job(Code, new() { Epsilon = 2 }, 0.05, 1, ErrorType.X);
        Assert.Matches(@"^the worker 127\.0\.0\.1:\d+ failed: epsilon is 2",
            Assert.Throws<EngineException>(() => Clusters.Run(engine, refusedThere)).Message);
    }

    private ClusterEngine Start(Spread spread) =>
        new(Problem.Of(Code), threads: 1,
            new([.. workers.Select(worker => worker.Node.Self)]) { Grace = ToolProcess.Patience }, spread,
            notes.Enqueue);

    private sealed class LossyWorker : INodeRole, IDisposable
    {
        private readonly Service service;

        public LossyWorker()
        {
            service = new Service(Node, threads: 1, DecoderTable.BuiltIn, _ => { }, _ => { });
            Node.StartEntry(DirectProps.Of(() => new EntryActor(this)));
            service.Ended.ContinueWith(_ => Dispose(), TaskScheduler.Default);
        }

        public NodeSystem Node { get; } = new(Endpoint.AnyLoopbackPort, certificate: null, _ => { });

        /// <summary>The first frame that it accepts is lost.</summary>
        public Func<Frame, bool> Loses { get; set; }

        public void Received(Frame frame)
        {
            if (Loses?.Invoke(frame) == true)
                Loses = null;
            else
                service.Received(frame);
        }

        public Greeting Greeted(Endpoint from, Greeting greeting) => service.Greeted(from, greeting);

        public void Disconnected(Endpoint from) => service.Disconnected(from);

        public void Unanswered(Endpoint to, Exception cause) => service.Unanswered(to, cause);

        public void Tick(TimeSpan passed) => service.Tick(passed);

        public void Crashed(Exception cause) => service.Crashed(cause);

        public void Dispose() => Node.Dispose();
    }
}
