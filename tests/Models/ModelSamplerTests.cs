namespace ActorDecoder.Tests;

public class ModelSamplerTests
{
    private static readonly double[] Probabilities = [0, 1, 0.9, 0.5, 0.26, 0.1, 0.013, 0.001, 0.0002, 0.00001];

    // Each probability 200 times, on detectors of its own. Every fault flips the observable of its probability.
    private static readonly DetectorErrorModel Model = DetectorErrorModel.Parse(
        "repeat 200 {\n"
        + string.Concat(Probabilities.Select((p, i) => $"error({p}) D{i} L{i}\n"))
        + $"shift_detectors {Probabilities.Length}\n}}");

    [Fact]
    public void EachFaultHappensAtItsRateAndFlipsItsTargets()
    {
        const int Shots = 5000;
        var sampler = new ModelSampler(Model);
        var counts = new int[Probabilities.Length];
        ulong[] detectors = Bits.Of(Model.Detectors, []), observables = Bits.Of(Model.Observables, []);
        ulong[] faults = Bits.Of(Model.Faults, []);
        for (int shot = 0; shot < Shots; shot++)
        {
            int happened = sampler.Sample(seed: 5, shot, detectors, observables, faults);
            Assert.Equal(Bits.Weight(faults), happened);
            Model.DetectorsOfFault.AddRows(faults, detectors);
            Model.ObservablesOfFault.AddRows(faults, observables);
            Assert.True(Bits.IsZero(detectors) && Bits.IsZero(observables));
            foreach (int fault in Bits.Support(faults))
                counts[fault % Probabilities.Length]++;
        }

        foreach (var (p, count) in Probabilities.Zip(counts))
        {
            double mean = 200 * Shots * p, deviation = Math.Sqrt(mean * (1 - p));
            Assert.InRange(count, mean - (4 * deviation), mean + (4 * deviation));
        }
    }

    [Fact]
    public void AShotIsFixedByItsSeedAndNumber()
    {
        ulong[] detectors = Bits.Of(Model.Detectors, []), observables = Bits.Of(Model.Observables, []);
        new ModelSampler(Model).Sample(seed: 1, shot: 1L << 40, detectors, observables);
        Assert.Equal((16147671863548463118UL, 76UL), (detectors[0], observables[0]));
    }
}
