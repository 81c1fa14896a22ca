namespace ActorDecoder.Tests;

public sealed class RamanujanTests
{
    [Theory]
    [InlineData("type = lps, p = 5, q = 11", 660, 6, 6)]
    [InlineData("type = lps, p = 5, q = 29", 12180, 6, 6)]
    [InlineData("type = lps, p = 5, q = 13", 1092, 6, 6)] // 5 is no square modulo 13: one side of a graph on PGL
    [InlineData("type = lps, p = [3, 7], q = 11", 660, 4, 8)]
    [InlineData("type = lps, p = [13, 5], q = 17", 2448, 14, 6)]
    [InlineData("type = morgenstern, q = 2, d = 2", 60, 3, 3)]
    [InlineData("type = morgenstern, q = 2, d = 4", 4080, 3, 3)]
    [InlineData("type = morgenstern, q = 3, d = 2", 360, 4, 4)]
    [InlineData("type = morgenstern, q = 4, d = 2", 4080, 5, 5)]
    [InlineData("type = morgenstern, q = 5, d = 2", 7800, 6, 6)]
    [InlineData("type = morgenstern, q = 7, d = 2", 58800, 8, 8)]
    public void TheGraphsHaveTheirKnownOrdersAndAreRamanujan(string section, int order, int degreeA, int degreeB)
    {
        var complex = ComplexSection.Read(HoconValue.Parse(section, "test.conf")).Build();
        Assert.Equal((order, degreeA, degreeB), (complex.Size, complex.DegreeA, complex.DegreeB));
        foreach (var graph in new[] { BipartiteGraph.OfA(complex), BipartiteGraph.OfB(complex) })
        {
            Assert.Equal(1, graph.Components());
            Assert.InRange(Spectrum.Lambda([graph]), Math.Sqrt(graph.Degree - 1), 2 * Math.Sqrt(graph.Degree - 1));
        }
    }
}
