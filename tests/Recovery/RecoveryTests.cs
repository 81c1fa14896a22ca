using System.Text.Json;
using static ActorDecoder.Tests.MatrixSamples;
using static ActorDecoder.Tests.RecoveryAssert;

namespace ActorDecoder.Tests;

public sealed class RecoveryTests
{
    public static TheoryData<string> Names =>
        [.. Directory.GetFiles(TestData.Own("codes")).Select(Path.GetFileNameWithoutExtension).Order()];

    [Theory]
    [MemberData(nameof(Names))]
    public void ACodesOwnMatricesGiveItBackExactly(string name)
    {
        var code = SmallCodes.Shared(name);
        var recovered = Recovers(Matrices(code));
        Assert.Null(recovered.Order);
        Assert.Equal(LocalCodes(code), LocalCodes(recovered));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void EveryDisguiseIsSeenThrough(string name)
    {
        var code = SmallCodes.Shared(name);
        foreach (var order in Enum.GetValues<CheckOrder>())
            Assert.Equal(code.Layout.Complex.Size, Recovers(Disguise.Of(code, order, (ulong)order)).Layout.Complex.Size);
    }

    [Fact]
    public void TheProductOfTwoLargeGraphsIsRecovered()
    {
        var random = new SeededRandom(3);
        var code = QuantumCode.Tanner(
            RandomTannerCodes.Product(30, 5, 7, 7, ref random), LocalCode.Hamming(7), LocalCode.Hamming(7).Dual);
        Recovers(Disguise.Of(code, CheckOrder.Strided, 1));
    }

    [Fact]
    public void AViewMayBeWiderThanAWord()
    {
        var random = new SeededRandom(3);
        var b = LocalCode.FromGenerator("1000011100", "0100001110", "0010000111", "0001010011", "0000111001");
        var code = QuantumCode.Tanner(RandomTannerCodes.Cayley(20, flips: true, 8, 10, ref random), LocalCode.Hamming(8), b);
        Assert.True(Recovers(Disguise.Of(code, CheckOrder.Shuffled, 1)).Layout.Local.IsWide);
    }

    [Fact]
    public void FourfoldEdgesAreTakenApart()
    {
        var random = new SeededRandom(0);
        var code = QuantumCode.Tanner(
            RandomTannerCodes.Cayley(4, flips: false, 8, 8, ref random), LocalCode.Hamming(8), LocalCode.Hamming(8));
        Recovers(Disguise.Of(code, CheckOrder.Strided, 0));
    }

    [Fact]
    public void ALocalCodeMayBeADirectSum()
    {
        var random = new SeededRandom(0);
        var (a, b) = (LocalCode.FromGenerator("11100", "00011"), LocalCode.FromGenerator("1110", "0111"));
        var complex = RandomTannerCodes.Cayley(60, flips: true, 5, 4, ref random);
        Recovers(Disguise.Of(QuantumCode.Tanner(complex, a, b), CheckOrder.Strided, 0));
    }

    [Fact]
    public void SeparateCopiesOfACodeAreRecoveredTogether()
    {
        var (hx, hz, _) = Matrices(SmallCodes.Shared("lrz-144-12-11"));
        static SparseMatrix Twice(SparseMatrix matrix) =>
            SparseMatrix.FromRows(288, [.. Lists(matrix), .. Lists(matrix).Select(row => row.Select(qubit => qubit + 144))]);
        Assert.Equal(24, Recovers(Disguise.Shuffled(new(Twice(hx), Twice(hz), "twice"), rowsToo: true, 1)).LogicalQubits);
    }

    [Fact]
    public void ASumOfManyChecksIsRedundantToo()
    {
        var pair = Matrices(SmallCodes.Shared("lrz-432-20-22"));
        var random = new SeededRandom(1);
        int[][] rows = Lists(pair.Hz);
        int[] sum = Disguise.Sum(RandomTannerCodes.Permutation(rows.Length, ref random)[..100].Select(row => rows[row]));
        Assert.Equal(217, Recovers(pair with { Hz = SparseMatrix.FromRows(432, [sum, .. rows]) }).SyndromeLength(ErrorType.X));
    }

    [Fact]
    public void ContradictingChecksDoNotSurviveTheRoundTrip()
    {
        var pair = Matrices(SmallCodes.Shared("lrz-60-2-8"));
        var checks = Recovers(pair with { Hz = pair.Hz.Select([.. Enumerable.Range(0, 30), 4]) }).Order.Hz;
        int[] RoundTrip(params int[] syndrome)
        {
            var (own, back) = (Bits.Of(30, []), Bits.Of(31, []));
            checks.ToLayout.AddRows(Bits.Of(31, syndrome), own);
            checks.FromLayout.AddRows(own, back);
            return Bits.SupportArray(back);
        }
        Assert.Equal([4, 30], RoundTrip(4, 30));
        Assert.NotEqual([4], RoundTrip(4));
        Assert.NotEqual([30], RoundTrip(30));
    }

    [Fact]
    public void AChallengeFileIsACodeFile()
    {
        using var folder = new ScratchFolder();
        var pair = Disguise.Of(SmallCodes.Shared("lrz-60-2-8"), CheckOrder.Strided, 1);
        string json = JsonSerializer.Serialize(new { n = 60, checks = new { X = Lists(pair.Hx), Z = Lists(pair.Hz) } });
        var code = QuantumCode.Load(folder.Write("mine.json", json));
        IsTheCodeOf(pair, code);
        Assert.Equal("mine", code.Name);
    }

    [Fact]
    public void WhatIsNoCssCodeIsRefusedWithTheReason()
    {
        var pair = Matrices(SmallCodes.Shared("lrz-144-12-11"));
        var (hx, hz) = (Lists(pair.Hx), Lists(pair.Hz));
        AssertRefused("row 0 of hx and row", pair with { Hx = SparseMatrix.FromRows(144, [hx[0][1..], .. hx[1..]]) });
        AssertRefused("one column for each qubit", pair with { Hz = SparseMatrix.FromRows(145, hz) });
        Assert.Contains("outside 0 to 3", Assert.Throws<InputException>(() => QuantumCode.FromMatrices(4, [[4]], [])).Message);
        Assert.Contains("no columns", Assert.Throws<InputException>(() => QuantumCode.FromMatrices(0, [], [])).Message);
    }

    [Fact]
    public void WhatIsNoTannerCodeLoadsWithoutAComplex()
    {
        var code = SmallCodes.Shared("lrz-144-12-11");
        var pair = Matrices(code);
        var (hx, hz) = (Lists(pair.Hx), Lists(pair.Hz));
        var widened = new CheckPair(SparseMatrix.FromRows(145, hx), SparseMatrix.FromRows(145, hz), "m");
        Assert.Contains("qubit 144 (counting from 0) is in no check", LoadsWithoutComplex(widened));
        LoadsWithoutComplex(pair with { Hx = SparseMatrix.FromRows(144, [.. hx, code.XLogicals()[0]]) });
        var local = code.Layout.Local;
        LoadsWithoutComplex(Matrices(QuantumCode.LiftedProduct(code.Layout.Complex, local.A0, local.B0)));
    }

    [Fact]
    public void OnlyChecksThatNeverShareTwoQubitsSpareTheSearchForShuffledVertices()
    {
        static bool IsHopeless(QuantumCode code) =>
            ShuffledVertices.IsHopeless(code.CheckMatrix(ErrorType.X), code.CheckMatrix(ErrorType.X).Transpose());
        Assert.True(IsHopeless(CssSamples.Bicycle(12, 6)));
        Assert.False(IsHopeless(SmallCodes.Shared("lrz-60-2-8")));
    }

    [Fact]
    public void TheRotatedToricCodeNeedsAnEvenTorusForFourClasses()
    {
        // The faces of a torus of 6 x 6 qubits, or of 6 x 5 that is glued with a shift to keep the two colours apart.
        static CheckPair Toric(int height)
        {
            int Qubit(int x, int y) => (y % height * 6) + ((x + (y / height * height)) % 6);
            SparseMatrix Faces(int colour) => SparseMatrix.FromRows(6 * height,
                from y in Enumerable.Range(0, height)
                from x in Enumerable.Range(0, 6)
                where (x + y) % 2 == colour
                select new[] { Qubit(x, y), Qubit(x + 1, y), Qubit(x, y + 1), Qubit(x + 1, y + 1) });
            return new(Faces(0), Faces(1), "toric");
        }
        Assert.Equal(2, Recovers(Toric(height: 6)).LogicalQubits);
        Assert.Contains("only two vertex classes", LoadsWithoutComplex(Toric(height: 5)));
    }

    internal static uint[][] LocalCodes(QuantumCode code) =>
        [code.Layout.Local.A0.Echelon, code.Layout.Local.A1.Echelon, code.Layout.Local.B0.Echelon, code.Layout.Local.B1.Echelon];

    internal static CheckPair Matrices(QuantumCode code) =>
        new(code.CheckMatrix(ErrorType.Z), code.CheckMatrix(ErrorType.X), "m");

    private static void AssertRefused(string reason, CheckPair pair) =>
        Assert.Contains(reason, Assert.Throws<InputException>(() => CodeRecovery.Recover(pair, "m")).Message);
}
