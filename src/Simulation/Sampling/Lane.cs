namespace ActorDecoder.Simulation;

/// <summary>One thread's part in a simulation: it samples, decodes and judges batch after batch in the same memory.</summary>
internal sealed class Lane
{
    private readonly SamplingLoop simulation;
    private readonly SimulationTask task;
    private readonly DecodeJob job;
    private readonly BitMatrix[] errors;
    private readonly Judge[] judges;
    private readonly int[] weights;

    // What a shot carries through its noisy cycles.
    private readonly SeededRandom[] randoms = [];
    private readonly Outcome[] earlier = [];
    private readonly int[] residualWeights = [];

    public Lane(SamplingLoop simulation, int capacity)
    {
        (this.simulation, task) = (simulation, simulation.Task);
        job = DecodeJob.Create(task.Code, task.Options, task.Noise.Types, capacity, keepMismatch: simulation.OnShot is not null);
        errors = [.. job.Batches.Select(_ => new BitMatrix(capacity, task.Code.Qubits))];
        judges = [.. job.Batches.Select(batch => new Judge(task.Code.Layout, batch.Errors))];
        weights = new int[capacity];
        if (task.Noise.Cycles > 0)
            (randoms, earlier, residualWeights) = (new SeededRandom[capacity], new Outcome[capacity], new int[capacity]);
    }

    public BatchResult Run(long first, int count, CancellationToken cancel)
    {
        job.Count = count;
        var watched = simulation.Observer is { } observer ? job with { Observer = plan => observer(first, plan) } : job;
        var overhead = new Overhead();
        void Decode()
        {
            cancel.ThrowIfCancellationRequested();
            simulation.Engine.Run(watched, cancel);
            overhead.ControlMessages += job.Overhead.ControlMessages;
            overhead.Envelopes += job.Overhead.Envelopes;
            overhead.EnvelopeBytes += job.Overhead.EnvelopeBytes;
        }

        for (int half = 0; half < errors.Length; half++)
        {
            errors[half].FirstRows(count).Clear();
            job.Batches[half].Syndromes.FirstRows(count).Clear();
        }
        if (task.Noise.Cycles == 0)
            Sample(first, count);
        else
            RunNoisyCycles(first, count, Decode);
        Decode();
        return JudgeAll(first, count, overhead);
    }

    private void Sample(long first, int count)
    {
        var (sampler, batches, seed) = (task.Sampler, job.Batches, task.Seed);
        for (int row = 0; row < count; row++)
        {
            var random = new SeededRandom(seed, (ulong)(first + row));
            weights[row] = sampler.AddErrors(ref random, errors, batches, row);
        }
    }

    // Leaves each shot's residual as its error, with its true syndrome, for the noiseless cycle.
    private void RunNoisyCycles(long first, int count, Action decode)
    {
        var batch = job.Batches[0];
        var map = task.Code.Layout.SyndromeMap(ErrorType.X);
        for (int row = 0; row < count; row++)
            (randoms[row], earlier[row], weights[row]) = (new SeededRandom(task.Seed, (ulong)(first + row)), default, 0);
        for (int cycle = 0; cycle < task.Noise.Cycles; cycle++)
        {
            for (int row = 0; row < count; row++)
            {
                weights[row] = int.CreateSaturating((long)weights[row]
                    + task.Sampler.AddErrors(ref randoms[row], errors, job.Batches, row));
                task.Sampler.AddSyndromeFlips(ref randoms[row], batch.Syndromes[row]);
            }
            decode();
            for (int row = 0; row < count; row++)
            {
                earlier[row] = Outcomes.Join(earlier[row], batch.Outcomes[row] with { Status = DecodeStatus.Converged });
                Bits.Add(errors[0][row], batch.Corrections[row]);

                // No decoder sees stabilizers, but left to pile up they would be too dense to strip at the end.
                residualWeights[row] = judges[0].Strip(errors[0][row]);
                batch.Syndromes[row].Clear();
                map.Add(errors[0][row], batch.Syndromes[row]);
            }
        }
    }

    private BatchResult JudgeAll(long first, int count, Overhead overhead)
    {
        Totals sum = default;
        List<Totals>? upToFailure = simulation.MaxErrors is null ? null : [];
        List<ShotRecord>? shots = simulation.OnShot is null ? null : new(count);
        var (batch, error, judge) = (job.Batches[0], errors[0], judges[0]);
        bool both = errors.Length == 2, cycles = task.Noise.Cycles > 0, messages = simulation.Engine.SendsMessages;
        for (int row = 0; row < count; row++)
        {
            ref var outcome = ref batch.Outcomes[row];
            var verdict = both ? JudgeBoth(row) : judge.Of(outcome.Status, error[row], batch.Corrections[row]);
            if (cycles)
            {
                outcome = Outcomes.Join(outcome, earlier[row]);
                sum[Count.ResidualWeight] += residualWeights[row];
                sum[Count.FailedResidualWeight] += verdict == Verdict.Success ? 0 : residualWeights[row];
            }
            sum.AddShot(outcome);
            if (messages)
                sum.AddMessages(outcome);
            if (verdict != Verdict.Success)
            {
                sum.AddFailure(verdict);
                upToFailure?.Add(sum);
            }
            shots?.Add(Record(first, row, verdict));
        }
        return new(sum, overhead, upToFailure, shots);
    }

    // Leaves the outcome of the whole shot in the first batch.
    private Verdict JudgeBoth(int row)
    {
        var (x, z) = (job.Batches[0], job.Batches[1]);
        var status = (x.Outcomes[row] = Outcomes.Join(x.Outcomes[row], z.Outcomes[row])).Status;
        var (first, second) = (judges[0].Of(status, errors[0][row], x.Corrections[row]),
            judges[1].Of(status, errors[1][row], z.Corrections[row]));
        return first > second ? first : second;
    }

    private ShotRecord Record(long first, int row, Verdict verdict) =>
        new(first + row, weights[row], job.Batches[0].Outcomes[row], verdict,
            [.. job.Batches.Select(batch => batch.Mismatch![row].ToArray())]);
}
