namespace ActorDecoder.Decoding;

/// <summary>
/// The coordinator's side of Algorithm 3, for one job. It never holds the mismatch Z: it knows only the weights that
/// the vertices count. <see cref="PhaseVertex{T}"/> is the vertices' side.
/// </summary>
internal sealed class PhaseSchedule(CodeLayout code, DecodeJob job)
{
    private readonly ComplexSteps steps = new(code, job);
    private readonly ShotBatch batch = job.Batches[0];
    private readonly VertexClass[] phases = job.Options.PhaseOrder.Phases().ToArray();

    // For each shot, |Z| at the start of the round, and after the latest phase.
    private readonly int[] weightAtStart = new int[job.Count], weightNow = new int[job.Count];
    private readonly List<int> running = [];

    public IEnumerable<StepPlan> Steps()
    {
        // Each checking vertex finds its ε_v and sends it towards V00. From V11 that is two hops, by way of V10.
        yield return steps.Load();
        if (batch.Errors == ErrorType.Z)
            yield return steps.Plan(StepKind.Relay, VertexClass.V10);

        for (int round = 1; round == 1 || running.Count > 0; round++)
        {
            foreach (var plan in Round(round))
                yield return plan;
            running.RemoveAll(shot => !Rounds.Continue(job.Options, batch, shot, weightAtStart[shot], weightNow[shot]));
            foreach (int shot in running)
                weightAtStart[shot] = weightNow[shot];
        }

        foreach (var plan in Rounds.Postprocessing(steps, batch.Errors))
            yield return plan;
    }

    /// <summary>The four phases of a round, with a relay before each class that is diagonal to the one before it.</summary>
    private IEnumerable<StepPlan> Round(int round)
    {
        // Which shots have a mismatch is known only after the very first phase, so in the first round all shots run.
        uint[]? shots = round == 1 ? null : RunningShots.Of(running, job.Count);
        var previous = phases[^1];
        foreach (var c in phases)
        {
            bool isVeryFirst = round == 1 && c == phases[0];
            if (!isVeryFirst && previous == c.Diagonal())
                yield return steps.Plan(StepKind.Relay, previous.AcrossA(), round, shots);
            previous = c;

            // A vertex of V00 may hold an ε_v of its own, and must then act even without mail.
            var phase = steps.Plan(StepKind.Phase, c, round, shots, wakeHolders: isVeryFirst ? [c] : null);
            yield return phase;

            if (isVeryFirst)
                BeginShots(phase.Report);
            bool anyMismatchLeft = ReadWeights(phase.Report);
            if (!anyMismatchLeft)
                yield break;
        }
    }

    /// <summary>Reads each shot's first |Z|, and lists the shots that need a round.</summary>
    private void BeginShots(StepReport firstPhase)
    {
        foreach (ref readonly var sum in firstPhase.Sums.AsSpan())
            weightAtStart[sum.Shot] = MismatchWeights.Of(sum.Steering).Before;
        for (int shot = 0; shot < job.Count; shot++)
        {
            if (Rounds.Begin(batch, shot, weightAtStart[shot]))
                running.Add(shot);
        }
    }

    /// <summary>Reads each shot's |Z| after a phase, and tells whether any is not zero.</summary>
    private bool ReadWeights(StepReport phase)
    {
        bool any = false;
        foreach (ref readonly var sum in phase.Sums.AsSpan())
        {
            int weight = MismatchWeights.Of(sum.Steering).After;
            weightNow[sum.Shot] = weight;
            any |= weight != 0;
        }
        return any;
    }
}
