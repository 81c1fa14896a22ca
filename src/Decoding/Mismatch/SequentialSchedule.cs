namespace ActorDecoder.Decoding;

/// <summary>The coordinator's side of Algorithm 2: for each shot, it grants one of the proposed flips at a time.</summary>
internal sealed class SequentialSchedule(CodeLayout code, DecodeJob job)
{
    private readonly ProposalQueue?[] queues = new ProposalQueue?[job.Count];
    private readonly int[] weights = new int[job.Count];

    public IEnumerable<StepPlan> Steps()
    {
        var batch = job.Batches[0];
        foreach (var plan in Spread(LocalSyndromes.Load(code, job)))
            yield return plan;

        List<int> running = [.. Enumerable.Range(0, job.Count).Where(shot => Rounds.Begin(batch, shot, weights[shot]))];
        var before = new int[job.Count];
        for (int round = 1; running.Count > 0; round++)
        {
            Dictionary<int, WordBuffer> grants = [];
            foreach (int shot in running)
            {
                before[shot] = weights[shot];
                if (queues[shot] is { } queue && queue.TryGrant(out int vertex))
                    (System.Runtime.InteropServices.CollectionsMarshal.GetValueRefOrAddDefault(grants, vertex, out _) ??= new()).Add((uint)shot);
            }
            var grant = new StepPlan(code, job, new Step(StepKind.Grant, job.Count, Round: round))
            {
                Inputs = [.. grants.Select(granted => new Parcel(granted.Key, granted.Value.Words))],
            };
            foreach (var plan in Spread(grant))
                yield return plan;
            running.RemoveAll(shot => !Rounds.Continue(job.Options, batch, shot, before[shot], weights[shot]));
        }

        foreach (var plan in Rounds.Postprocessing(code, job))
            yield return plan;
    }

    // A change takes two more steps to reach all four corners of its squares.
    private IEnumerable<StepPlan> Spread(StepPlan change)
    {
        StepPlan[] plans =
        [
            change,
            new(code, job, change.Step with { Kind = StepKind.Relay }),
            new(code, job, change.Step with { Kind = StepKind.Propose }),
        ];
        foreach (var plan in plans)
        {
            yield return plan;
            foreach (var sum in plan.Report.Sums)
                weights[sum.Shot] += sum.After - sum.Before;
            foreach (var (vertex, words) in plan.Report.Notes)
            {
                foreach (uint word in words)
                    (queues[word >> 1] ??= new()).Update(vertex, hasFlip: (word & 1) != 0);
            }
        }
    }
}
