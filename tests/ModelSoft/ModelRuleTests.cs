namespace ActorDecoder.Tests;

public unsafe class ModelRuleTests
{
    [Theory]
    [InlineData(1, 70, 3)]
    [InlineData(2, 5, 2)]
    [InlineData(3, 40, 3)]
    [InlineData(4, 20, 3)]
    [InlineData(5, 90, 2)]
    [InlineData(6, 33, 3)]
    [InlineData(7, 60, 3)]
    [InlineData(8, 100, 2)]
    [InlineData(9, 300, 3)]
    public void TheRuleGivesWhatAPlainSumOverAllErrorsGives(int detectors, int faults, int discountBits)
    {
        var random = new Random(detectors);
        int[] columns = [.. Enumerable.Range(0, faults).Select(_ => random.Next(1, 1 << detectors))];

        // Whole bits, where the decoder's power of 2 is exact. The last fault is frozen, and a few are likely.
        int[] bits = [.. Enumerable.Range(0, faults).Select(fault => fault % 19 == 1 ? -random.Next(2, 6) : random.Next(3, 11))];
        int syndrome = columns[0] ^ columns[2];
        var view = new ModelView(detectors, columns.Index(), gap: -1, discountBits);
        bool IsFree(int fault) => fault >= 0 && fault < faults - 1;
        short[] before = [.. view.Cells.Select(fault => IsFree(fault) ? (short)(bits[fault] * 64) : CostLanes.Frozen)];
        short[] beliefs = [.. before], opinions = new short[before.Length];

        fixed (short* beliefCells = beliefs, opinionCells = opinions)
            ModelRule.OfThisThread(RuleSize.For([view])).Apply(view, syndrome, beliefCells, opinionCells);

        foreach (var (cell, fault) in view.Cells.Index())
        {
            Assert.Equal(IsFree(fault) ? before[cell] + opinions[cell] : CostLanes.Frozen, beliefs[cell]);
            if (!IsFree(fault))
                continue;
            var others = Enumerable.Range(0, faults - 1).Where(other => other != fault);
            double[] weights = Convolve(detectors, others.Select(other => (columns[other], Math.Pow(2, -bits[other]))));
            double exact = Math.Clamp(Math.Log2(weights[syndrome] / weights[syndrome ^ columns[fault]]), -30, 30);
            Assert.Equal(exact - (exact / (1 << discountBits)), opinions[cell] / 64.0, tolerance: 0.11);
        }
    }

    [Theory]
    [InlineData(0.001, 638)]
    [InlineData(0.2, 128)]
    [InlineData(0.8, 128)]
    [InlineData(0.5, 1)]
    [InlineData(0, 2560)]
    [InlineData(1, 2560)]
    [InlineData(1e-300, 2560)]
    public void ACostIsTheRoundedLogarithmOfTheOdds(double probability, int steps) =>
        Assert.Equal(steps, FaultCosts.CostOf(probability));

    /// <summary>The summed odds of all sets of the faults, for each syndrome.</summary>
    private static double[] Convolve(int detectors, IEnumerable<(int Column, double Odds)> faults)
    {
        var weights = new double[1 << detectors];
        weights[0] = 1;
        foreach (var (column, odds) in faults)
        {
            double[] without = [.. weights];
            for (int syndrome = 0; syndrome < weights.Length; syndrome++)
                weights[syndrome] += odds * without[syndrome ^ column];
        }
        return weights;
    }
}
