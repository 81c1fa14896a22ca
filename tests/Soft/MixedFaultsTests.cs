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
        var mixed = MixedFaults.Find(Tanner);
        int fault = Enumerable.Range(0, Tanner.Faults).Where(mixed.IsMixed).MaxBy(each => Tanner.Probabilities[each]);

        Assert.Equal([fault], Decode(Tanner, Tanner.DetectorsOfFault[fault].ToArray()).Faults);
    }

    [Theory, InlineData(Finish.Auto), InlineData(Finish.None)]
    public void TheDetectorsOfTheOtherBasisSaveShots(Finish finish)
    {
        var both = new MemoryCircuit(CssSamples.Bicycle(), 2, 0.006).ToModel();
        var ofZ = Enumerable.Range(0, both.Faults).Select(fault =>
            both.DetectorsOfFault[fault].ToArray().Where(detector => both.CoordinatesOfDetector[detector].Basis == 0));
        var one = new DetectorErrorModel(
            "z", both.Probabilities, SparseMatrix.FromRows(both.Detectors, ofZ), both.ObservablesOfFault);
        var options = Soft with { Finish = finish };

        Assert.InRange(Failures(both, options, shots: 600), 0, 0.7 * Failures(one, options, shots: 600));
    }
}
