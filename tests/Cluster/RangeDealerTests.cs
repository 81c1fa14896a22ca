using ActorDecoder.Actors;

namespace ActorDecoder.Tests;

/// <summary>Who counts which shots, on a made-up clock and with made-up workers.</summary>
public class RangeDealerTests
{
    private const long Shots = 100_000;

    [Fact]
    public void ASlowWorkerTakesLessAndTheRunEndsWhenTheirJointSpeedSays()
    {
        var run = new MadeUpRun(speeds: [1000, 1000, 50]);
        run.Finish();

        Assert.InRange(run.Counted[2], 0.5 * Shots / 41, 1.5 * Shots / 41);
        Assert.InRange(run.Now.TotalSeconds, Shots / 2050.0, (Shots / 2050.0) + 1);
        Assert.InRange(run.Counted.Sum(), Shots, 1.01 * Shots);
    }

    [Fact]
    public void AWorkerThatHangsDelaysNeitherTheSavesNorTheEnd()
    {
        var run = new MadeUpRun(speeds: [1000, 1000]);
        run.Advance(seconds: 10);
        run.Speeds[0] = 0;
        run.Advance(seconds: 10);

        Assert.InRange(run.Ledger.Progress * Shots, 28_000, 30_000);
        run.Finish();
        Assert.InRange(run.Now.TotalSeconds, 90, 91.5);
    }

    [Fact]
    public void ALostWorkersRangesAreGivenOutFirst()
    {
        var ledger = new Ledger(default, Shots, long.MaxValue, mostWaiting: 100);
        List<(int Node, long First)> given = [];
        var dealer = new RangeDealer(ledger, (node, range) => given.Add((node, range.First)), () => TimeSpan.Zero);
        dealer.Asked(node: 1, shots: 10);
        dealer.Asked(node: 2, shots: 10);
        dealer.Lost(node: 1);
        dealer.Asked(node: 2, shots: 10);
        dealer.Asked(node: 2, shots: 10);

        Assert.Equal([(1, 0), (2, 10), (2, 0), (2, 20)], given);
    }

    [Fact]
    public void ShotsThatBringDownEveryWorkerEndTheRun()
    {
        var dealer = new RangeDealer(new Ledger(default, Shots, long.MaxValue, 100), (_, _) => { }, () => TimeSpan.Zero);
        for (int node = 0; node <= Limits.Replays; node++)
        {
            dealer.Lost(node - 1);
            dealer.Asked(node, shots: 10);
        }
        Assert.Contains("replayed 20 times", Assert.Throws<EngineException>(() => dealer.Lost(Limits.Replays)).Message);
    }

    /// <summary>Workers that count at fixed speeds, and ask for half a second's shots when they begin their last range.</summary>
    private sealed class MadeUpRun
    {
        private const double StepSeconds = 0.02;

        private readonly RangeDealer dealer;
        private readonly Queue<ShotRange>[] ranges;
        private readonly double[] done;
        private readonly bool[] hasAsked;

        public MadeUpRun(double[] speeds)
        {
            Speeds = speeds;
            ranges = [.. speeds.Select(_ => new Queue<ShotRange>())];
            (done, hasAsked, Counted) = (new double[speeds.Length], new bool[speeds.Length], new long[speeds.Length]);
            dealer = new RangeDealer(Ledger, Give, () => Now);
        }

        public Ledger Ledger { get; } = new(default, Shots, long.MaxValue, mostWaiting: 1 << 16);

        /// <summary>Each worker's shots a second.</summary>
        public double[] Speeds { get; }

        public long[] Counted { get; }

        public TimeSpan Now { get; private set; }

        public void Finish()
        {
            Advance(seconds: 1000);
            Assert.True(Ledger.IsComplete);
        }

        public void Advance(double seconds)
        {
            for (var end = Now + TimeSpan.FromSeconds(seconds); Now < end && !Ledger.IsComplete;)
            {
                Now += TimeSpan.FromSeconds(StepSeconds);
                foreach (int node in Enumerable.Range(0, Speeds.Length).Where(node => Speeds[node] > 0))
                    Work(node);
            }
        }

        private void Give(int node, ShotRange range)
        {
            ranges[node].Enqueue(range);
            hasAsked[node] = false;
        }

        private void Work(int node)
        {
            if (ranges[node].Count < 2 && !hasAsked[node])
            {
                hasAsked[node] = true;
                dealer.Asked(node, (int)(Speeds[node] / 2));
            }
            done[node] = ranges[node].Count == 0 ? 0 : done[node] + (Speeds[node] * StepSeconds);
            while (ranges[node].TryPeek(out var range) && done[node] >= range.Count)
            {
                ranges[node].Dequeue();
                done[node] -= range.Count;
                Counted[node] += range.Count;
                dealer.Counted(node, range.First, new(new Totals { Shots = range.Count }, []));
            }
        }
    }
}
