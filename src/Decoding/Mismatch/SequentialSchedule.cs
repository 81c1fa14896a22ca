using System.Runtime.InteropServices;

namespace ActorDecoder.Decoding;

/// <summary>The coordinator's side of Algorithm 2: for each shot, it grants one of the proposed flips at a time.</summary>
internal sealed class SequentialSchedule(CodeLayout code, DecodeJob job)
{
    private readonly ComplexSteps steps = new(code, job);
    private readonly ProposalQueue?[] queues = new ProposalQueue?[job.Count];

    // Each shot's |Z|.
    private readonly int[] weights = new int[job.Count];

    public IEnumerable<StepPlan> Steps()
    {
        var batch = job.Batches[0];
        foreach (var plan in ChangeAndProposals(steps.Load()))
            yield return plan;

        List<int> running = [.. Enumerable.Range(0, job.Count).Where(shot => Rounds.Begin(batch, shot, weights[shot]))];
        var before = new int[job.Count];
        for (int round = 1; running.Count > 0; round++)
        {
            foreach (int shot in running)
                before[shot] = weights[shot];
            foreach (var plan in ChangeAndProposals(steps.Give(StepKind.Grant, Grants(running), round)))
                yield return plan;
            running.RemoveAll(shot => !Rounds.Continue(job.Options, batch, shot, before[shot], weights[shot]));
        }

        foreach (var plan in Rounds.Postprocessing(steps, batch.Errors))
            yield return plan;
    }

    /// <summary>For each vertex that is next in some shots' queues, the numbers of those shots.</summary>
    private Parcel[] Grants(List<int> running)
    {
        Dictionary<int, WordBuffer> shotsOfVertex = [];
        foreach (int shot in running)
        {
            if (queues[shot] is not { } queue || !queue.TryGrant(out int vertex))
                continue;
            if (!shotsOfVertex.TryGetValue(vertex, out var shots))
                shotsOfVertex[vertex] = shots = new();
            shots.Add((uint)shot);
        }
        return [.. shotsOfVertex.Select(grant => new Parcel(grant.Key, grant.Value.Words))];
    }

    /// <summary>A step that changes Z, and the two more that the change takes to reach all corners of its squares.</summary>
    private IEnumerable<StepPlan> ChangeAndProposals(StepPlan change)
    {
        int round = change.Step.Round;
        StepPlan[] plans = [change, steps.Plan(StepKind.Relay, round: round), steps.Plan(StepKind.Propose, round: round)];
        foreach (var plan in plans)
        {
            yield return plan;
            Read(plan.Report);
        }
    }

    private void Read(StepReport report)
    {
        foreach (ref readonly var sum in report.Sums.AsSpan())
        {
            var (before, after) = MismatchWeights.Of(sum.Steering);
            weights[sum.Shot] += after - before;
        }
        foreach (var (vertex, words) in report.Answers)
        {
            foreach (var (shot, hasFlip) in words.As<Proposal>())
                (queues[shot] ??= new()).Update(vertex, hasFlip);
        }
    }
}

/// <summary>A vertex's answer when its view of a shot has changed: whether it has a flip now. It takes one word.</summary>
[StructLayout(LayoutKind.Sequential, Size = sizeof(uint))]
internal readonly record struct Proposal(ushort Shot, bool HasFlip);
