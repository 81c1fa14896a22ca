using static ActorDecoder.Tests.ModelSamples;

namespace ActorDecoder.Tests;

public class MixedFaultsTests
{
    [Fact]
    public void TheMixedFaultsOfACircuitAreThoseWithDetectorsOfBothBases()
    {
        var mixed = MixedFaults.Find(Tanner);

        Assert.All(Enumerable.Range(0, Tanner.Faults), fault =>
        {
            var bases = Tanner.DetectorsOfFault[fault].ToArray().Select(detector => Tanner.CoordinatesOfDetector[detector].Basis);
            Assert.Equal(bases.Distinct().Count() == 2, mixed.IsMixed(fault));
        });
    }

    [Fact]
    public void ACorrectionNamesAMixedFaultAndNotItsParts()
    {
        var mixed = ModelLayout.Of(Tanner).Mixed;
        int fault = Enumerable.Range(0, Tanner.Faults).Where(mixed.IsMixed).MaxBy(each => Tanner.Probabilities[each]);

        Assert.Equal([fault], Decode(Tanner, Tanner.DetectorsOfFault[fault].ToArray()).Faults);
    }

    [Fact]
    public void BeliefInOnePartMakesTheOtherLikely()
    {
        var layout = ModelLayout.Of(Tanner);
        int fault = Enumerable.Range(0, Tanner.Faults).First(layout.Mixed.IsMixed);
        var (believed, other) = layout.Mixed.PartsOf(fault);
        short[] beliefs = [.. Enumerable.Repeat((short)5000, layout.Faults)], costs = new short[layout.Faults];
        beliefs[layout.FaultOfModelFault[believed]] = -5000;

        new Correlations(layout, layout.Mixed).Condition(layout.Priors, beliefs, costs);

        double[] chances = Tanner.Probabilities;
        double expected = chances[other] + (chances[fault] / layout.Mixed.ChanceOfPart(believed, chances));
        Assert.Equal(FaultCosts.CostOf(expected), costs[layout.FaultOfModelFault[other]], tolerance: 1.0);
        Assert.Equal(FaultCosts.CostOf(chances[believed]), costs[layout.FaultOfModelFault[believed]]);
    }

    [SkippableFact]
    public void TheDetectorsOfTheOtherBasisSaveShots()
    {
        var model = DetectorErrorModel.Load(TestData.Models("tanner-144-xz.dem"));
        var (job, observables) = Sample(model, Soft, shots: 1000);

        Decoded(job);

        var shots = Enumerable.Range(0, job.Count);
        Assert.All(shots, shot => Assert.True(Flips(job, shot, model.DetectorsOfFault, job.Batches[0].Syndromes[shot])));
        Assert.InRange(shots.Count(shot => !Flips(job, shot, model.ObservablesOfFault, observables[shot])), 0, 1);
    }
}
