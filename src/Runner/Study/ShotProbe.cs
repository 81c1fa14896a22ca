using System.Collections.Concurrent;
using System.Globalization;

namespace ActorDecoder.Runner;

/// <summary>Makes a task's rows from its judged shots, and from what the vertices tally in each step of their batches.</summary>
/// <param name="task">The task.</param>
/// <param name="sendsMessages">Whether the engine has any steps to watch.</param>
internal sealed class ShotProbe(StudyTask task, bool sendsMessages)
{
    private readonly ConcurrentDictionary<long, Batch> batches = [];
    private List<ShotRow> rows = [];
    private Batch? current;

    /// <summary>Different batches may call this at the same time.</summary>
    public void Watch(long firstShot, StepPlan plan) =>
        batches.GetOrAdd(firstShot, _ => new Batch(firstShot, plan.Job.Count, task.DecodedComplex)).Watch(plan);

    /// <summary>Takes the shots in their order, each after its whole batch has run.</summary>
    public void Add(ShotRecord shot)
    {
        var values = new double[ShotRow.Measures.Length];
        Array.Fill(values, double.NaN);
        values[(int)Measure.Weight] = shot.ErrorWeight;
        values[(int)Measure.Rounds] = shot.Outcome.Rounds;
        values[(int)Measure.Flips] = shot.Outcome.Flips;

        if (batches.TryRemove(shot.Shot, out var batch))
            current = batch;

        // A batch in which nothing happened may have needed no step.
        var seen = sendsMessages ? current?.Find(shot.Shot) ?? new Seen() : null;
        if (seen is not null)
            SetMessages(values, shot.Outcome, seen);
        rows.Add(new(shot.Shot, shot.Verdict, values, task.HasPhaseOrder ? Summed(shot.Mismatch) : [], seen?.Active ?? []));
    }

    /// <summary>The rows since the last call, each with its share of what only their totals know.</summary>
    public List<ShotRow> Take(Totals totals)
    {
        var taken = rows;
        rows = [];
        void Share(Measure measure, double sum)
        {
            double share = double.Parse($"{sum / taken.Count:G6}", CultureInfo.InvariantCulture);
            taken.ForEach(row => row.Values[(int)measure] = share);
        }

        Share(Measure.Seconds, totals.Seconds);
        if (sendsMessages)
        {
            Share(Measure.ControlMessages, totals[Count.ControlMessages]);
            Share(Measure.Envelopes, totals[Count.Envelopes]);
            Share(Measure.EnvelopeBytes, totals[Count.EnvelopeBytes]);
        }
        return taken;
    }

    // The two halves of a shot count as running side by side, and the one that ends first keeps its last weight.
    private static int[] Summed(int[][] halves) =>
    [
        .. from round in Enumerable.Range(0, halves.Max(half => half.Length))
           select halves.Sum(half => half[Math.Min(round, half.Length - 1)]),
    ];

    private void SetMessages(double[] values, in Outcome outcome, Seen seen)
    {
        values[(int)Measure.Hops] = outcome.Hops;
        values[(int)Measure.Messages] = outcome.Messages.First + outcome.Messages.Second + outcome.Messages.Third;
        values[(int)Measure.RelayedMessages] = outcome.Relayed;
        values[(int)Measure.Bits] = outcome.Bits;
        values[(int)Measure.RelayedBits] = seen.RelayedBits;
        values[(int)Measure.BusiestVertex] = seen.Busiest;
        if (task.DecodedComplex is null)
            return;
        values[(int)Measure.AMessages] = outcome.AMessages;
        values[(int)Measure.BMessages] = outcome.BMessages;
        values[(int)Measure.ABits] = seen.ABits;
        values[(int)Measure.BBits] = outcome.Bits - seen.ABits;
    }

    private sealed class Seen
    {
        public long ABits { get; set; }

        public long RelayedBits { get; set; }

        public int Busiest { get; set; }

        public List<int> Active { get; } = [];
    }

    private sealed class Batch(long first, int count, SquareComplex? complex)
    {
        private readonly Seen[] shots = [.. Enumerable.Range(0, count).Select(_ => new Seen())];
        private readonly Dictionary<int, int[]> sentByVertex = [];
        private int phase;

        public Seen? Find(long shot) => shot - first < count ? shots[shot - first] : null;

        public void Watch(StepPlan plan)
        {
            bool isPhase = complex is not null && plan.Step.Kind == StepKind.Phase;
            foreach (var sum in plan.Report.Sums)
            {
                var seen = shots[sum.Shot];
                seen.ABits += (long)sum.Messages.First * (complex?.DegreeB ?? 0) * plan.BitsPerValue;
                seen.RelayedBits += plan.Step.IsRelay ? (long)sum.Values * plan.BitsPerValue : 0;
                while (isPhase && seen.Active.Count <= phase)
                    seen.Active.Add(0);
            }
            foreach (var (vertex, words) in plan.Report.Tallies)
                AddTallies(vertex, words.As<Tally<ushort>>(), isPhase);

            if (plan.Step.Kind == StepKind.Load)
                phase = 0;
            else if (isPhase)
                phase++;
        }

        private void AddTallies(int vertex, ReadOnlySpan<Tally<ushort>> tallies, bool isPhase)
        {
            if (!sentByVertex.TryGetValue(vertex, out var sent))
                sentByVertex[vertex] = sent = new int[count];
            foreach (var tally in tallies)
            {
                var seen = shots[tally.Shot];
                sent[tally.Shot] += tally.Messages.Total;
                seen.Busiest = Math.Max(seen.Busiest, sent[tally.Shot]);
                if (isPhase)
                    seen.Active[phase]++;
            }
        }
    }
}
