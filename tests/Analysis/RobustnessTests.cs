using System.Numerics;

namespace ActorDecoder.Tests;

public sealed class RobustnessTests
{
    [Fact]
    public void KappaMatchesBruteForceOnSmallViews()
    {
        var random = new SeededRandom(1);
        LocalCode Draw()
        {
            int length = 2 + random.Below(4);
            return new LocalCode(length, [.. Enumerable.Range(0, random.Below(3)).Select(_ => (uint)random.Below(1 << length))]);
        }
        HashSet<double> values = [];
        for (int i = 0; i < 200; i++)
        {
            var view = new ViewCode(Draw(), Draw());
            var found = Robustness.Of(view, steps: long.MaxValue);
            Assert.Equal((BruteForce(view), true), (found.Kappa, found.Exact));
            Assert.Equal(found, new RobustnessSearch<UInt128>(view, long.MaxValue).Run());
            values.Add(found.Kappa);
        }
        Assert.True(values.Count > 10, "the draws should differ in κ");
    }

    [Fact]
    public void ASearchThatRunsOutOfStepsIsMarkedAsAnUpperBound()
    {
        var view = new ViewCode(LocalCode.Hamming(7), LocalCode.Hamming(7).Dual);
        var (cut, full) = (Robustness.Of(view, steps: 1000), Robustness.Of(view, Limits.RobustnessSteps));
        Assert.Equal((false, true), (cut.Exact, full.Exact));
        Assert.InRange(cut.Kappa, full.Kappa + 0.01, 3.0 / 7);
    }

    // Every pair (c, r), keeping the cheapest for each sum.
    private static double BruteForce(ViewCode view)
    {
        var (height, width) = (view.Columns.Length, view.Rows.Length);
        var columns = Sums(width, height, (b, word) => (ulong)view.Product(word, 1u << b), view.Columns);
        var rows = Sums(height, width, (a, word) => (ulong)view.Product(1u << a, word), view.Rows);
        Dictionary<ulong, int> cheapest = [];
        foreach (var (c, r) in columns.SelectMany(c => rows.Select(r => (c, r))))
            cheapest[c.Word ^ r.Word] = Math.Min(c.Cost + r.Cost, cheapest.GetValueOrDefault(c.Word ^ r.Word, int.MaxValue));
        return cheapest.Where(x => x.Key != 0)
            .Select(x => (double)BitOperations.PopCount(x.Key) / x.Value)
            .DefaultIfEmpty(1).Min();
    }

    private static List<(ulong Word, int Cost)> Sums(int lines, int cost, Func<int, uint, ulong> place, LocalCode code) =>
        Enumerable.Range(0, lines).Aggregate(new List<(ulong Word, int Cost)> { (0, 0) }, (sums, line) =>
            [
                .. sums,
                .. from word in code.WordsByWeight() from sum in sums select (sum.Word ^ place(line, word), sum.Cost + cost),
            ]);
}
