using static ActorDecoder.Tests.ModelSamples;

namespace ActorDecoder.Tests;

public class SoftOnModelsTests
{
    [Fact]
    public void AShotsOwnPriorsHoldForItAlone()
    {
        var model = Of(2, (0.1, [0, 1]), (0.01, [0]), (0.01, [1]), (0.01, []));
        var job = DecodeJob.Create(model, Soft, 3) with { ShotPriors = new(3) };
        for (int shot = 0; shot < 3; shot++)
            job.Batches[0].Syndromes[shot][0] = 0b11;
        job.ShotPriors.Add(0, new PriorChange(1, 0.5f));
        job.ShotPriors.Add(0, new PriorChange(2, 0.5f));
        job.ShotPriors.Add(2, new PriorChange(1, 1));
        job.ShotPriors.Add(2, new PriorChange(3, 0.9f));

        var corrections = Decoded(job).Batches[0].Corrections;

        Assert.Equal([[1, 2], [0], [1, 2, 3]], Enumerable.Range(0, 3).Select(shot => Bits.SupportArray(corrections[shot])));
    }

    [Fact]
    public void MoreEffortFindsCheaperCorrectionsInMoreRounds()
    {
        var model = DetectorErrorModel.Phenomenological(CssSamples.Bicycle(), cycles: 4, 0.07);
        (int Rounds, double Cost) Spent(double effort)
        {
            var batch = Decoded(Sample(model, Soft with { Effort = effort }, shots: 100).Job).Batches[0];
            var faults = Enumerable.Range(0, 100).SelectMany(shot => Bits.SupportArray(batch.Corrections[shot]));
            return (batch.Outcomes.Sum(outcome => outcome.Rounds), faults.Sum(fault => -Math.Log(model.Probabilities[fault])));
        }

        var (least, usual) = (Spent(0.01), Spent(1));

        Assert.True(least.Rounds < usual.Rounds && least.Cost > usual.Cost, $"{least} and {usual}");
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
