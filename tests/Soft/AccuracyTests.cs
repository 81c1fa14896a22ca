using static ActorDecoder.Tests.ModelSamples;

namespace ActorDecoder.Tests;

/// <summary>
/// Counts of failures on fixed shots. Each bound is at most a few, or a fifth, above the present count. It is below the count
/// of a search that gives up early, which each test checks too.
/// </summary>
public class AccuracyTests
{
    [Theory, InlineData(Finish.Auto, 41), InlineData(Finish.None, 55)]
    public void ABicycleCircuitFailsSeldom(Finish finish, int most) =>
        AssertFailures(MemoryCircuit.Si1000(CssSamples.Bicycle(), 3, 0.0035).ToModel(), finish, shots: 1000, most);

    [Theory, InlineData(Finish.Auto, 35), InlineData(Finish.None, 43)]
    public void ATannerCodeWithNoisySyndromesFailsSeldom(Finish finish, int most) =>
        AssertFailures(DetectorErrorModel.Phenomenological(QuantumCode.Load("lrz-144-12-11"), 2, 0.05), finish, shots: 500, most);

    [SkippableTheory]
    [InlineData("public/bicycle-72-p2.dem", 3000, 16), InlineData("public/colour-5-p2.dem", 6000, 100)]
    [InlineData("tanner-144-z.dem", 2000, 5)]
    public void AReferenceModelFailsSeldom(string name, int shots, int most) =>
        AssertFailures(DetectorErrorModel.Load(TestData.Models(name)), Finish.Auto, shots, most);

    [Fact]
    public void TheShotsWithTheLeastGapHoldMostFailures()
    {
        var model = MemoryCircuit.Si1000(CssSamples.Bicycle(), 3, 0.003).ToModel();
        var (job, observables) = Sample(model, Soft with { Gap = true }, shots: 1000);
        var outcomes = Decoded(job).Batches[0].Outcomes;

        bool[] failed = [.. Enumerable.Range(0, job.Count).OrderBy(shot => outcomes[shot].Gap)
            .Select(shot => !Flips(job, shot, model.ObservablesOfFault, observables[shot]))];

        Assert.InRange(failed[..100].Count(each => each), 5, 100);
        Assert.InRange(failed[100..].Count(each => each), 0, failed.Count(each => each) / 4);
    }

    private static void AssertFailures(DetectorErrorModel model, Finish finish, int shots, int most)
    {
        Assert.InRange(Failures(model, Soft with { Finish = finish }, shots), 0, most);
        Assert.InRange(Failures(model, Soft with { Finish = finish, MaxRounds = 2 }, shots), most + 1, shots);
    }
}
