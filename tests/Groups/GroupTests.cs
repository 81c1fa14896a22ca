namespace ActorDecoder.Tests;

public sealed class GroupTests
{
    private static readonly Dictionary<string, Func<FiniteGroup>> Groups = new()
    {
        ["C1"] = () => FiniteGroup.Cyclic(1),
        ["C2 x C6 x C3"] = () => FiniteGroup.Cyclic(2, 6, 3),
        ["D9"] = () => FiniteGroup.Dihedral(9),
        ["D101"] = () => FiniteGroup.Dihedral(101),
        ["S5"] = () => FiniteGroup.FromPermutations([1, 2, 3, 4, 0], [1, 0, 2, 3, 4]),
        ["PSL(2,2)"] = () => FiniteGroup.Psl2(2),
        ["PSL(2,7)"] = () => FiniteGroup.Psl2(7),
        ["PSL(2,8)"] = () => FiniteGroup.Psl2(8),
        ["PSL(2,9)"] = () => FiniteGroup.Psl2(9),
        ["PSL(2,27)"] = () => FiniteGroup.Psl2(27),
    };

    [Theory]
    [InlineData("C1", 1, 0)]
    [InlineData("C2 x C6 x C3", 36, 3)]
    [InlineData("D9", 18, 9)]
    [InlineData("S5", 120, 25)]
    [InlineData("PSL(2,2)", 6, 3)]
    [InlineData("PSL(2,7)", 168, 21)]
    [InlineData("PSL(2,8)", 504, 63)]
    [InlineData("PSL(2,9)", 360, 45)]
    [InlineData("PSL(2,27)", 9828, 351)]
    public void GroupsObeyTheAxiomsAndHaveTheirKnownInvolutions(string name, int order, int involutions)
    {
        var group = Groups[name]();
        Assert.Equal((order, involutions), (group.Order, Enumerable.Range(1, order - 1).Count(x => group.Multiply(x, x) == 0)));
        var random = new SeededRandom(1);
        for (int x = 0; x < order; x++)
        {
            int y = random.Below(order), z = random.Below(order);
            Assert.Equal((x, x, 0), (group.Multiply(x, 0), group.Multiply(0, x), group.Multiply(x, group.Inverse(x))));
            Assert.Equal(group.Multiply(group.Multiply(x, y), z), group.Multiply(x, group.Multiply(y, z)));
        }
    }

    [Fact]
    public void ElementsAreNumberedAndMultipliedAsDocumented()
    {
        Assert.Equal((1 * 18) + (5 * 3) + 2, FiniteGroup.Cyclic(2, 6, 3).Element(1, -1, 2));
        var dihedral = FiniteGroup.Dihedral(9);
        Assert.Equal(17, dihedral.Multiply(dihedral.Element(0, 1), dihedral.Element(1, 0)));
        var s3 = FiniteGroup.FromPermutations([1, 2, 0], [1, 0, 2]);
        Assert.Equal((5, 5), (s3.Element(2, 1, 0), s3.Multiply(s3.Element(1, 2, 0), s3.Element(1, 0, 2))));
        var psl = FiniteGroup.Psl2(11);
        Assert.Equal(psl.Element(-2, -1, -1, -1), psl.Multiply(psl.Element(1, 1, 0, 1), psl.Element(1, 0, 1, 1)));
        Assert.Equal(121 + 11 + 1, psl.Element(2, 1, 1, 1));
    }

    [Theory]
    [InlineData(4, 2, 2, 3)] // t² = t + 1
    [InlineData(8, 2, 4, 3)] // t³ = t + 1
    [InlineData(9, 3, 3, 2)] // t² = −1
    [InlineData(256, 2, 128, 27)] // the field of AES
    public void FieldsUseTheSmallestIrreduciblePolynomial(int size, int x, int y, int product) =>
        Assert.Equal(product, new FiniteField(size).Multiply(x, y));

    [Theory]
    [InlineData("D9", 4, 5)]
    [InlineData("D101", 3, 4)] // three reflections have the fewest short cycles, but their graph is disconnected
    [InlineData("S5", 5, 6)]
    [InlineData("PSL(2,7)", 7, 6)]
    public void ScreenedGeneratorsAreSymmetricAndTheirMixedCyclesAreCountedRightly(string name, int degreeA, int degreeB)
    {
        var group = Groups[name]();
        var (a, b) = GeneratorScreen.Choose(group, degreeA, degreeB, seed: 3, candidates: 64);
        Assert.Equal((degreeA, degreeB), (a.Except([0]).Count(), b.Except([0]).Count()));
        Assert.Equal(a.Order(), a.Select(group.Inverse).Order());
        Assert.Equal(b.Order(), b.Select(group.Inverse).Order());

        var complex = group.CayleyComplex(a, b);
        long sharingADiagonal = Enumerable.Range(0, complex.Squares).Select(complex.Locate)
            .CountBy(at => (at.G, complex.Corner(VertexClass.V00, at.G, at.Square, VertexClass.V11)))
            .Sum(diagonal => diagonal.Value * (diagonal.Value - 1) / 2);
        Assert.Equal(sharingADiagonal, new MixedCycles(group, a).Count(a, b));
    }

    [Fact]
    public void ScreeningRemovesTheFourCyclesThatPlainDrawsHave()
    {
        var group = FiniteGroup.Psl2(11);
        long FourCycles(int candidates) => Enumerable.Range(1, 5)
            .Sum(seed => GeneratorScreen.MeetingWalks(group, GeneratorScreen.Choose(group, 7, 7, seed, candidates).A, 2));
        Assert.NotEqual(0, FourCycles(candidates: 1));
        Assert.Equal(0, FourCycles(GeneratorScreen.DefaultCandidates));
    }

    [Fact]
    public void ACayleyComplexMultipliesOnTheLeftAndOnTheRight()
    {
        var group = FiniteGroup.Dihedral(3);
        var complex = group.CayleyComplex([group.Element(0, 1)], [group.Element(0, 1)]);
        Assert.Equal([1, 0, 5, 4, 3, 2], complex.Alpha(0));
        Assert.Equal([1, 0, 3, 2, 5, 4], complex.Beta(0));
        Assert.Contains("0 to 5", Assert.Throws<InputException>(() => group.CayleyComplex([6], [0])).Message);
    }
}
