namespace ActorDecoder.Tests;

public sealed class BpOsdTests
{
    [Fact]
    public void AShotsResultDoesNotDependOnItsLaneOrItsNeighbours()
    {
        var code = CssSamples.Bicycle();
        bool[][] syndromes = Syndromes(code, p: 0.07, shots: 70);
        using var engine = new DirectEngine(code, threads: 1);
        var together = engine.DecodeBatch(ErrorType.X, syndromes, Options(0.07));
        Assert.Contains(together, result => result.Stage == DecodeStage.Osd);
        Assert.Contains(together, result => result is { Stage: DecodeStage.Local, Rounds: > 1 });
        foreach (var (syndrome, result) in syndromes.Zip(together))
        {
            var alone = engine.Decode(ErrorType.X, syndrome, Options(0.07));
            Assert.Equal(alone.Correction, result.Correction);
            Assert.Equal((alone.Stage, alone.Rounds), (result.Stage, result.Rounds));
            Assert.Equal(syndrome, code.Syndrome(ErrorType.X, result.Correction));
        }
    }

    [Fact]
    public void PriorsAboveOneHalfGiveTheComplementOfTheCorrection()
    {
        // The odds are a power of two, so that the two log-likelihood ratios are exact opposites.
        const double Rare = 1.0 / 17;
        var code = QuantumCode.Load("lrz-144-12-11");
        var all = Enumerable.Range(0, code.Qubits);
        bool[] ofAll = code.Syndrome(ErrorType.X, all);
        bool[][] syndromes = Syndromes(code, Rare, shots: 60);
        bool[][] ofComplements = [.. syndromes.Select(syndrome => syndrome.Zip(ofAll, (own, added) => own ^ added).ToArray())];

        using var engine = new DirectEngine(code, threads: 1);
        var rare = engine.DecodeBatch(ErrorType.X, syndromes, Options(Rare));
        var common = engine.DecodeBatch(ErrorType.X, ofComplements, Options(1 - Rare));
        Assert.True(rare.Count(result => result.Stage == DecodeStage.Osd) > 10);
        Assert.Equal(rare.Select(result => all.Except(result.Correction)), common.Select(result => result.Correction));
    }

    [Theory, InlineData(0.04, 0), InlineData(0.5, 0), InlineData(0.96, 1)]
    public void OnlyTasksWithPriorsAboveOneHalfHaveANewRevision(double p, int revision)
    {
        var setup = DecoderSetup.For(Problem.Of(QuantumCode.Load("lrz-144-12-11")), Options(p));
        Assert.Equal(revision, setup.Decoder.Revision(setup));
    }

    [Fact]
    public void AShotsOwnPriorsDecodeAsTheSamePriorsForTheRunDo()
    {
        var code = CssSamples.Bicycle();
        int[] erased = [.. Enumerable.Range(0, 24).Select(i => (3 * i) + (i % 2))];
        int[] error = [.. erased.Where(qubit => qubit % 5 > 0)];
        var table = Enumerable.Range(0, code.Qubits).Select(qubit => erased.Contains(qubit) ? (0.25, 0.25, 0.25) : (0.01, 0, 0));
        using var engine = new DirectEngine(code, threads: 1);
        bool[] syndrome = code.Syndrome(ErrorType.X, error);
        var informed = engine.Decode(ErrorType.X, syndrome, Options(0.01) with { Priors = Priors.PerQubit([.. table]) });
        var uninformed = engine.Decode(ErrorType.X, syndrome, Options(0.01));

        var job = DecodeJob.Create(code, Options(0.01), [ErrorType.X], capacity: 2);
        job.ShotPriors = new ShotPriors(capacity: 2);
        foreach (int qubit in erased)
            job.ShotPriors.Add(shot: 0, PriorChange.Erased(qubit));
        for (int shot = 0; shot < 2; shot++)
            code.Css.SyndromeMap(ErrorType.X).Add(error, job.Batches[0].Syndromes[shot]);
        engine.Run(job);

        Assert.NotEqual(informed.Correction, uninformed.Correction);
        Assert.Equal(informed.Correction, Bits.SupportArray(job.Batches[0].Corrections[0]));
        Assert.Equal(uninformed.Correction, Bits.SupportArray(job.Batches[0].Corrections[1]));
    }

    [Fact]
    public void AModelsCorrectionHasItsDetectionEventsAndMostlyItsObservables()
    {
        const int Shots = 100;
        var model = new MemoryCircuit(CssSamples.Bicycle(), cycles: 2, p: 0.002, Basis.Z).ToModel();
        var job = DecodeJob.Create(model, new() { Decoder = DecoderKind.BpOsd, MaxRounds = 3 }, Shots);
        var (batch, observables) = (job.Batches[0], new BitMatrix(Shots, model.Observables));
        var sampler = new ModelSampler(model);
        for (int shot = 0; shot < Shots; shot++)
            sampler.Sample(1, shot, batch.Syndromes[shot], observables[shot]);
        using var engine = new DirectEngine(model, threads: 1);
        engine.Run(job);

        int failures = 0;
        for (int shot = 0; shot < Shots; shot++)
        {
            model.DetectorsOfFault.AddRows(batch.Corrections[shot], batch.Syndromes[shot]);
            model.ObservablesOfFault.AddRows(batch.Corrections[shot], observables[shot]);
            Assert.True(Bits.IsZero(batch.Syndromes[shot]));
            failures += Bits.IsZero(observables[shot]) ? 0 : 1;
        }
        Assert.Contains(batch.Outcomes, outcome => outcome.Stage == DecodeStage.Osd);
        Assert.InRange(failures, 0, 5);
    }

    [Fact]
    public void AFaultThatFlipsNoDetectorIsPredictedWhereItIsLikely()
    {
        var model = DetectorErrorModel.Parse("error(0.9) L0\nerror(0.1) L1\nerror(0.1) D0 L2\ndetector D1", "m");
        var job = DecodeJob.Create(model, new() { Decoder = DecoderKind.BpOsd }, capacity: 2);
        var batch = job.Batches[0];
        Bits.Flip(batch.Syndromes[0], 0);
        Bits.Flip(batch.Syndromes[1], 1);
        using var engine = new DirectEngine(model, threads: 1);
        engine.Run(job);

        ulong[] predicted = Bits.Of(model.Observables, []);
        model.ObservablesOfFault.AddRows(batch.Corrections[0], predicted);
        Assert.Equal([0, 2], Bits.SupportArray(predicted));
        Assert.Equal([DecodeStatus.Converged, DecodeStatus.Inconsistent], batch.Outcomes.Select(outcome => outcome.Status));
    }

    [Fact]
    public void AModelWithTooManyDetectorsIsRefusedWithTheDecoderThatTakesIt()
    {
        var problem = Problem.Of(DetectorErrorModel.Parse("error(0.1) D50000", "m"));
        var refusal = Assert.Throws<InputException>(() => new DecoderOptions { Decoder = DecoderKind.BpOsd }.Check(problem));
        Assert.Equal("bposd takes up to 50,000 detectors, and m has 50,001; soft has no such limit", refusal.Message);
    }

    [Fact]
    public void SuspectsAreSortedByRatioAndThenByNumber()
    {
        float[] ratios = [3.5f, -0f, -2f, 0f, 1e6f, -2f, -1e-9f, 3.25f];
        Assert.Equal([2, 5, 6, 1, 3, 7, 0, 4], new SuspectOrder(ratios.Length).Sort(ratios).ToArray());
    }

    private static DecoderOptions Options(double p) => new() { Decoder = DecoderKind.BpOsd, Priors = Priors.Uniform(p, 0, 0) };

    private static bool[][] Syndromes(QuantumCode code, double p, int shots)
    {
        var random = new SeededRandom(5);
        int[] Error() => [.. Enumerable.Range(0, code.Qubits).Where(_ => random.Fraction() < p)];
        return [.. Enumerable.Range(0, shots).Select(_ => code.Syndrome(ErrorType.X, Error()))];
    }
}
