using static ActorDecoder.Tests.ModelSamples;

namespace ActorDecoder.Tests;

/// <summary>The parts of the coordinator's search, on models small enough to work out by hand.</summary>
public class SoftSearchTests
{
    [Fact]
    public void ASetThatOnlyMovesAnEventIsNoRival()
    {
        var (layout, best) = Start(WithObservableOn(0, Of(2, (0.1, [0, 1]), (0.1, [0]), (0.1, [1]))), events: [0]);
        var candidates = new Candidates(best, new(layout)) { OnChange = _ => { }, OnDissent = _ => { } };
        candidates.Reset();

        candidates.Try(InLayout(layout, 0));
        Assert.Empty(candidates.Rivals);

        candidates.Try(InLayout(layout, 0, 1, 2));
        Assert.Single(candidates.Rivals);
    }

    [Fact]
    public void TwoFaultsThatCancelHaveNoExchangeThatFlipsADetector()
    {
        var (layout, best) = Start(WithObservableOn(0, Of(2, (0.1, [0]), (0.1, [0]), (0.2, [0, 1]), (0.1, [1]))), events: []);
        var pieces = new Pieces(layout);
        best.Flip(InLayout(layout, 0, 1));

        var found = new Exchanges(layout, best, pieces).At(InLayout(layout, 0, 1));

        Assert.NotEmpty(found);
        Assert.All(found, exchange => Assert.True(pieces.FlipsNothing(exchange)));
    }

    /// <summary>The best has one fault of odds 1/4. The rival has one of odds 1/8, or any of three pairs of odds 1/16.</summary>
    [Fact]
    public void AClassWeighsAsMuchAsAllItsSolutions()
    {
        var pairs = Enumerable.Range(1, 3).SelectMany(other => new (double, int[])[] { (0.2, [0, other]), (0.2, [other]) });
        var (layout, best) = Start(WithObservableOn(0, Of(4, [(0.2, [0]), (1 / 9.0, [0]), .. pairs])), events: [0]);
        best.Flip(InLayout(layout, 0));
        var weights = new ClassWeights(best, new(layout, best, new(layout)), []);

        var weighed = weights.Weigh(new(InLayout(layout, 0, 1), Class: 1, Extra: Costs.Bit), steps: 8);

        Assert.Equal(Math.Log2(0.25 / (0.125 + (3 / 16.0))), weighed.Extra / (double)Costs.Bit, tolerance: 0.05);
    }

    private static DetectorErrorModel WithObservableOn(int fault, DetectorErrorModel model) => new(
        model.Name,
        model.Probabilities,
        model.DetectorsOfFault,
        SparseMatrix.FromRows(1, Enumerable.Range(0, model.Faults).Select(each => each == fault ? new[] { 0 } : [])));

    private static (SoftLayout Layout, Correction Best) Start(DetectorErrorModel model, int[] events)
    {
        var layout = SoftLayout.Of(model);
        var best = new Correction(layout);
        best.Reset(layout.Priors, Bits.Of(model.Detectors, events), out _);
        return (layout, best);
    }

    private static int[] InLayout(SoftLayout layout, params int[] faults) =>
        [.. faults.Select(fault => layout.FaultOfModelFault[fault]).Order()];
}
