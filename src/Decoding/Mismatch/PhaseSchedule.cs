namespace ActorDecoder.Decoding;

/// <summary>The coordinator's side of Algorithm 3. It never holds Z: it knows only the weights that the vertices count.</summary>
internal static class PhaseSchedule
{
    public static IEnumerable<StepPlan> Steps(CodeLayout code, DecodeJob job)
    {
        var (batch, order) = (job.Batches[0], job.Options.PhaseOrder);
        yield return LocalSyndromes.Load(code, job);
        if (batch.Errors == ErrorType.Z)
            yield return new(code, job, new Step(StepKind.Relay, job.Count, VertexClass.V10));

        // Null in the first round: which shots have a mismatch is known only after its first phase.
        uint[]? runningBits = null;
        List<int> running = [];
        int[] before = new int[job.Count], after = new int[job.Count];
        for (int round = 1; round == 1 || running.Count > 0; round++)
        {
            foreach (var c in order.Phases().ToArray())
            {
                bool first = round == 1 && c == VertexClass.V00;
                var previous = order.Phases()[(order.Phases().IndexOf(c) + 3) % 4];
                if (!first && previous == c.Diagonal())
                    yield return new(code, job, new Step(StepKind.Relay, job.Count, previous.AcrossA(), round, runningBits));

                var phase = new StepPlan(code, job, new Step(StepKind.Phase, job.Count, c, round, runningBits, first ? c.Bit() : 0));
                yield return phase;
                foreach (var sum in phase.Report.Sums)
                {
                    after[sum.Shot] = sum.After;
                    if (first)
                        before[sum.Shot] = sum.Before;
                }
                if (first)
                    running.AddRange(Enumerable.Range(0, job.Count).Where(shot => Rounds.Begin(batch, shot, before[shot])));
                if (!phase.Report.Sums.Any(sum => sum.After > 0))
                    break;
            }

            running.RemoveAll(shot => !Rounds.Continue(job.Options, batch, shot, before[shot], after[shot]));
            runningBits = new uint[(job.Count + 31) / 32];
            foreach (int shot in running)
            {
                runningBits[shot >> 5] |= 1u << shot;
                before[shot] = after[shot];
            }
        }

        foreach (var plan in Rounds.Postprocessing(code, job))
            yield return plan;
    }
}
