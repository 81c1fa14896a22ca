namespace ActorDecoder.Tests;

public sealed class RandomLocalCodeTests
{
    [Theory]
    [InlineData(2, 1, 2, 2)]
    [InlineData(6, 3, 3, 3)]
    [InlineData(8, 4, 4, 4)]
    [InlineData(12, 6, 4, 4)]
    [InlineData(16, 11, 4, 1)]
    [InlineData(16, 8, 5, 1)]
    [InlineData(32, 4, 14, 2)]
    public void ADrawnCodeHasWhatWasAskedFor(int length, int dimension, int distance, int dualDistance)
    {
        for (int seed = 0; seed < 5; seed++)
        {
            var code = new RandomLocalCode(length, dimension, seed).Find(distance, dualDistance);
            Assert.Equal((length, dimension), (code.Length, code.Dimension));
            Assert.InRange(code.Distance, distance, length);
            Assert.InRange(code.Dual.Distance, dualDistance, length);
        }
    }

    [Fact]
    public void ASeedAlwaysGivesTheSameCode()
    {
        var code = new RandomLocalCode(8, 4, seed: 1).Find(3, 3);
        Assert.Equal(["10100100", "01000110", "00110001", "01001001"], code.Basis.Select(code.Spell));
        Assert.NotEqual(code.Basis, new RandomLocalCode(8, 4, seed: 2).Find(3, 3).Basis);
    }
}
