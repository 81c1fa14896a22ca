using static ActorDecoder.Tests.ModelSamples;

namespace ActorDecoder.Tests;

public class ModelSoftTests
{
    [SkippableTheory]
    [InlineData("tanner-144-z.dem", 600, 5)]
    [InlineData("tanner-144-phenomenological.dem", 600, 10)]
    [InlineData("gross-144-z.dem", 100, 6)]
    public void ItSolvesEveryShotOfAReferenceModelAndFailsOnFew(string name, int shots, int mostFailures)
    {
        var model = DetectorErrorModel.Load(TestData.Models(name));
        var (job, observables) = Sample(model, Soft, shots);

        Decoded(job);

        AssertSolved(model, job);
        int failures = Enumerable.Range(0, shots).Count(shot => !Flips(job, shot, model.ObservablesOfFault, observables[shot]));
        Assert.InRange(failures, 0, mostFailures);
    }

    [Fact]
    public void ALongHistoryIsRestartedOnlyNearItsHardSpots()
    {
        var (job, observables) = Sample(LongHistory, Soft, shots: 6);
        var layout = ModelLayout.Of(LongHistory);
        var search = new ShotSearch(layout, new SearchRules(Soft), new RegionFinder(layout), new RegionOsd(layout));
        List<int> restarted = [];
        var arrays = new ModelSoftArrays(layout, new SearchRules(Soft));

        for (int shot = 0; shot < job.Count; shot++)
        {
            foreach (var leg in search.Legs(job, shot))
            {
                arrays.Run(leg, CancellationToken.None);
                if (leg.Draw.Number > 0)
                    restarted.Add(leg.Region.Detectors);
            }
        }

        AssertSolved(LongHistory, job);
        Assert.NotEmpty(restarted);
        Assert.InRange(restarted.Max(), 1, LongHistory.Detectors / 2);
        Assert.All(Enumerable.Range(0, 6), shot =>
            Assert.True(Flips(job, shot, LongHistory.ObservablesOfFault, observables[shot])));
    }

    [Fact]
    public void CertainImpossibleAndLikelyFaultsAreTakenAsSuch()
    {
        var model = Of(4, (1, [0]), (0, [1]), (0.01, [1]), (0.9, [2]), (0.01, [2, 3]), (0.7, []), (0.2, []));

        Assert.Equal([0, 3, 5], Decode(model, [0, 2]).Faults);
        Assert.Equal([0, 2, 5], Decode(model, [0, 1]).Faults);
        Assert.Equal([0, 3, 4, 5], Decode(model, [0, 3]).Faults);
        Assert.Equal(0, Decode(model, [0, 2]).Outcome.Rounds);
    }

    [Fact]
    public void ASyndromeThatNoFaultsHaveIsInconsistent()
    {
        var ring = Of(31, [.. Enumerable.Range(0, 30).Select(i => (0.01, new[] { i, (i + 1) % 30 }))]);

        Assert.Equal(DecodeStatus.Inconsistent, Decode(ring, [4]).Outcome.Status);
        Assert.Equal(DecodeStatus.Stalled, Decode(ring, [4], Soft with { Finish = Finish.None }).Outcome.Status);

        // No fault flips the last detector, and the others are decoded all the same.
        var (faults, outcome) = Decode(ring, [4, 5, 30]);
        Assert.Equal([4], faults);
        Assert.Equal(DecodeStatus.Inconsistent, outcome.Status);
    }

    [Fact]
    public void AModelMayHaveNoFaultsOrNoDetectors()
    {
        Assert.Equal(DecodeStatus.Converged, Decode(Of(3), []).Outcome.Status);
        Assert.Equal(DecodeStatus.Inconsistent, Decode(Of(3), [1]).Outcome.Status);
        Assert.Equal([1], Decode(Of(0, (0.1, []), (0.6, [])), []).Faults);
    }

    [Fact]
    public void ACheckOnThousandsOfFaultsAtEvenOddsGetsItsLikeliest()
    {
        var model = Of(1, [.. Enumerable.Range(0, 3000).Select(i => (i == 1234 ? 0.5 : 0.45, new[] { 0 }))]);

        Assert.Equal([1234], Decode(model, [0]).Faults);
    }

    [Fact]
    public void TheLimitOnRoundsHoldsAndOsdStillFinishes()
    {
        var job = Decoded(Sample(Bicycle, Soft with { MaxRounds = 2 }, shots: 40).Job);

        AssertSolved(Bicycle, job);
        Assert.Equal(2, job.Batches[0].Outcomes.Max(outcome => outcome.Rounds));
        Assert.Contains(job.Batches[0].Outcomes, outcome => outcome.Stage == DecodeStage.Osd);
    }

    [Fact]
    public void WithoutOsdAShotIsSolvedByItsLegsOrSaysThatItIsNot()
    {
        var job = Decoded(Sample(Bicycle, Soft with { Finish = Finish.None, MaxRounds = 30 }, shots: 60).Job);
        var batch = job.Batches[0];

        Assert.All(Enumerable.Range(0, job.Count), shot => Assert.Equal(
            Flips(job, shot, Bicycle.DetectorsOfFault, batch.Syndromes[shot]) ? DecodeStatus.Converged : DecodeStatus.RoundLimit,
            batch.Outcomes[shot].Status));
        var stages = batch.Outcomes.Select(outcome => outcome.Stage).Distinct().Order();
        Assert.Equal([DecodeStage.Local, DecodeStage.Restart], stages);
    }

    private static void AssertSolved(DetectorErrorModel model, DecodeJob job) =>
        Assert.All(Enumerable.Range(0, job.Count), shot =>
        {
            Assert.Equal(DecodeStatus.Converged, job.Batches[0].Outcomes[shot].Status);
            Assert.True(Flips(job, shot, model.DetectorsOfFault, job.Batches[0].Syndromes[shot]));
        });
}
