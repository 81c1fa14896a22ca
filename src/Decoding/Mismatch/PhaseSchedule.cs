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
                if (first)
                    running = Begin(batch, job.Count, phase.Report, before);
                if (!NoteWeights(phase.Report, after))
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

    // Notes each shot's first |Z|, and lists the shots that need a round.
    private static List<int> Begin(ShotBatch batch, int shots, StepReport firstPhase, int[] weights)
    {
        foreach (var sum in firstPhase.Sums)
            weights[sum.Shot] = sum.Before;
        List<int> running = new(firstPhase.Sums.Length);
        for (int shot = 0; shot < shots; shot++)
        {
            if (Rounds.Begin(batch, shot, weights[shot]))
                running.Add(shot);
        }
        return running;
    }

    // Notes each |Z| after a phase, and tells whether any shot has some left.
    private static bool NoteWeights(StepReport phase, int[] weights)
    {
        int any = 0;
        foreach (var sum in phase.Sums)
            any |= weights[sum.Shot] = sum.After;
        return any != 0;
    }
}
