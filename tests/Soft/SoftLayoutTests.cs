namespace ActorDecoder.Tests;

public class SoftLayoutTests
{
    [Fact]
    public void EveryDetectorHasOneSmallVertexAndTheVerticesOfAPhaseShareNoFault()
    {
        var layout = SoftLayout.Of(ModelSamples.Bicycle);

        Assert.Equal(Enumerable.Range(0, layout.Model.Detectors), layout.DetectorsOfVertex.SelectMany(group => group).Order());
        Assert.All(layout.DetectorsOfVertex, group => Assert.InRange(group.Length, 1, TransformRule.MostDetectors));
        Assert.All(Enumerable.Range(0, layout.Faults), fault =>
        {
            int[] phases = [.. layout.Viewers[fault].ToArray().Select(vertex => layout.PhaseOf[vertex])];
            Assert.Equal(phases.Distinct().Order(), phases);
        });
    }

    [Fact]
    public void SmallGroupsBesideAFullOneShareAVertex()
    {
        // A clique of three detectors, and a herald for each of four further faults of its first.
        (double, int[])[] clique = [(0.1, [0, 1]), (0.1, [1, 2]), (0.1, [0, 2])];
        var heralded = Enumerable.Range(3, 4).Select(herald => (0.001, new[] { 0, herald }));

        int[][] groups = DetectorGrouping.Find(ModelSamples.Of(7, [.. clique, .. heralded]), mostDetectors: 3);

        Assert.Equal([[0, 1, 2], [3, 4, 5], [6]], groups);
    }

    [Fact]
    public void GroupingFindsClustersWhateverTheDetectorsNumbers()
    {
        // Three cliques of six detectors, dealt out in turn, with one unlikely fault between each two.
        var cliques = from one in Enumerable.Range(0, 18)
                      from other in Enumerable.Range(0, one)
                      where one % 3 == other % 3 || one < 3
                      select (one < 3 ? 0.001 : 0.01, new[] { other, one });

        int[][] groups = DetectorGrouping.Find(ModelSamples.Of(18, [.. cliques]), mostDetectors: 9);

        Assert.Equal([[0, 3, 6, 9, 12, 15], [1, 4, 7, 10, 13, 16], [2, 5, 8, 11, 14, 17]], groups);
    }

    [Fact]
    public void TrueVerticesStayWholeAndOnlyLargeOnesAreSplit()
    {
        var path = ModelSamples.Of(12, [.. Enumerable.Range(0, 11).Select(i => (0.01, new[] { i, i + 1 }))]);
        var model = new DetectorErrorModel("path", path.Probabilities, path.DetectorsOfFault, path.ObservablesOfFault)
        {
            VertexOfDetector = [5, 5, 9, 9, 9, 5, 2, 2, 2, 2, 2, 2],
        };

        int[][] groups = DetectorGrouping.Find(model, mostDetectors: 3);

        Assert.Equal([[0, 1], [2, 3, 4]], groups[..2]);
        Assert.All(groups[2..], group => Assert.InRange(group.Length, 1, 3));
        Assert.Equal(Enumerable.Range(5, 7), groups[2..].SelectMany(group => group));
    }
}
