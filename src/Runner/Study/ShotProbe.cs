using System.Collections.Concurrent;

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
        batches.GetOrAdd(firstShot, _ => new Batch(firstShot, plan.Job.Count, task.Code.Layout.Complex)).Watch(plan);

    /// <summary>Takes the shots in their order, each after its whole batch has run.</summary>
    public void Add(ShotRecord shot)
    {
        var values = new double[ShotRow.Measures.Length];
        void Set(params ReadOnlySpan<(Measure Measure, double Value)> entries)
        {
            foreach (var (measure, value) in entries)
                values[(int)measure] = value;
        }

        var outcome = shot.Outcome;
        Array.Fill(values, double.NaN);
        Set((Measure.Weight, shot.ErrorWeight), (Measure.Rounds, outcome.Rounds), (Measure.Flips, outcome.Flips));
        if (batches.TryRemove(shot.Shot, out var batch))
            current = batch;
        var seen = current?[shot.Shot];
        if (seen is not null)
        {
            Set((Measure.Hops, outcome.Hops), (Measure.Messages, outcome.AMessages + outcome.BMessages), (Measure.AMessages, outcome.AMessages),
                (Measure.BMessages, outcome.BMessages), (Measure.RelayedMessages, outcome.Relayed), (Measure.Bits, outcome.Bits),
                (Measure.ABits, seen.ABits), (Measure.BBits, outcome.Bits - seen.ABits), (Measure.RelayedBits, seen.RelayedBits),
                (Measure.BusiestVertex, seen.Busiest));
        }

        // The two halves of a shot count as running side by side, and the one that ends first keeps its last weight.
        int[] mismatch = !task.HasPhaseOrder ? []
            : [.. Enumerable.Range(0, shot.Mismatch.Max(half => half.Length))
                .Select(round => shot.Mismatch.Sum(half => half[Math.Min(round, half.Length - 1)]))];
        rows.Add(new(shot.Shot, shot.Verdict, values, mismatch, seen?.Active ?? []));
    }

    /// <summary>The rows since the last call, each with its share of what only their totals know.</summary>
    public List<ShotRow> Take(Totals totals)
    {
        (var taken, rows) = (rows, []);
        double Share(double sum) => double.Parse($"{sum / taken.Count:G6}", System.Globalization.CultureInfo.InvariantCulture);
        (Measure, double)[] shares = !sendsMessages ? [(Measure.Seconds, Share(totals.Seconds))] :
        [
            (Measure.Seconds, Share(totals.Seconds)), (Measure.ControlMessages, Share(totals[Count.ControlMessages])),
            (Measure.Envelopes, Share(totals[Count.Envelopes])), (Measure.EnvelopeBytes, Share(totals[Count.EnvelopeBytes])),
        ];
        foreach (var row in taken)
        {
            foreach (var (measure, share) in shares)
                row.Values[(int)measure] = share;
        }
        return taken;
    }

    private sealed class Seen
    {
        public long ABits, RelayedBits;
        public int Busiest;

        public List<int> Active { get; } = [];
    }

    private sealed class Batch(long first, int count, SquareComplex complex)
    {
        private readonly Seen[] shots = [.. Enumerable.Range(0, count).Select(_ => new Seen())];
        private readonly int[]?[] sentByVertex = new int[4 * complex.Size][];
        private int phase;

        public Seen this[long shot] => shots[shot - first];

        public void Watch(StepPlan plan)
        {
            var kind = plan.Step.Kind;
            foreach (var sum in plan.Report.Sums)
            {
                long onA = (long)sum.Messages.First * complex.DegreeB * plan.BitsPerValue;
                shots[sum.Shot].ABits += onA;
                shots[sum.Shot].RelayedBits += plan.Step.IsRelay ? (long)sum.Values * plan.BitsPerValue : 0;
                while (kind == StepKind.Phase && shots[sum.Shot].Active.Count <= phase)
                    shots[sum.Shot].Active.Add(0);
            }
            foreach (var (vertex, words) in plan.Report.Tallies)
            {
                int[] sent = sentByVertex[vertex] ??= new int[count];
                foreach (var tally in words.As<Tally<ushort>>())
                {
                    var seen = shots[tally.Shot];
                    seen.Busiest = Math.Max(seen.Busiest, sent[tally.Shot] += tally.Messages.Total);
                    if (kind == StepKind.Phase)
                        seen.Active[phase]++;
                }
            }
            phase = kind == StepKind.Load ? 0 : kind == StepKind.Phase ? phase + 1 : phase;
        }
    }
}
