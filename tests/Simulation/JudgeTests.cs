namespace ActorDecoder.Tests;

public sealed class JudgeTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void EveryMethodAgreesWithElimination(bool lifted)
    {
        int logical = 0;
        for (ulong seed = 0; seed < 12; seed++)
        {
            var code = SmallCodes.Random(seed, size: 5, (5 + (int)(seed % 2), 2), (6, 4), lifted);
            var random = new SeededRandom(seed);
            foreach (var errors in Enum.GetValues<ErrorType>())
            {
                var (judge, stabilizers) = (new Judge(code.Layout, errors), code.CheckMatrix(errors.Other()));
                var (span, logicals) = (RowSpace.Of(stabilizers), code.Layout.Logicals.Detecting(errors.Other()));
                for (int trial = 0; trial < 8; trial++)
                {
                    ulong[] residual = SumOfRows(stabilizers, 1 + (trial * trial), ref random);
                    if (trial % 2 == 1 && logicals.Rows > 0)
                        Bits.Add(residual, logicals[random.Below(logicals.Rows)]);
                    bool trivial = span.Contains(residual);
                    logical += trivial ? 0 : 1;
                    Assert.Equal(trivial ? Verdict.Success : Verdict.Logical, Judged(judge, residual));
                    Assert.Equal(trivial, new Judge(code.Layout, errors).IsLocallyTrivial(residual));

                    Bits.Flip(residual, random.Below(code.Qubits));
                    ulong[] stripped = [.. residual];
                    Assert.Equal(judge.Strip(stripped), Bits.Weight(stripped));
                    Assert.InRange(Bits.Weight(stripped), 0, Bits.Weight(residual));
                    Bits.Add(stripped, residual);
                    Assert.True(span.Contains(stripped));
                }
            }
        }
        Assert.InRange(logical, 50, 96);
    }

    [Theory]
    [InlineData("hamming7-psl2-11")]
    [InlineData("hamming8-psl2-7")]
    [InlineData("lp-hamming8-psl2-5")]
    public void StrippingLeavesJustTheErrorUnderStabilizers(string name)
    {
        var code = QuantumCode.Load(name);
        var random = new SeededRandom(2);
        foreach (var errors in Enum.GetValues<ErrorType>())
        {
            var (judge, stabilizers) = (new Judge(code.Layout, errors), code.CheckMatrix(errors.Other()));
            Assert.True(judge.IsLocallyTrivial(SumOfRows(stabilizers, code.Layout.Complex.Size, ref random)));

            ulong[] residual = SumOfRows(stabilizers, 30, ref random), error = Bits.Of(code.Qubits, [5, 1000, 2001, 3000]);
            Bits.Add(residual, error);
            Assert.Equal(4, judge.Strip(residual));
            Assert.Equal(error, residual);
        }
    }

    // Copies of a small code make a large one whose logical operators are known.
    [Theory]
    [InlineData(20, nameof(Verdict.Logical))]
    [InlineData(100, nameof(Verdict.Logical))]
    [InlineData(400, nameof(Verdict.Undetermined))]
    public void LargeCodesNeverPassALogicalError(int copies, string verdict)
    {
        var small = QuantumCode.Load("lrz-144-12-11").Layout;
        int size = small.Complex.Size;
        int[][] Copied(int degree, Func<int, int[]> permutation) =>
            [.. Enumerable.Range(0, degree).Select(permutation)
                .Select(images =>
                    Enumerable.Range(0, copies * size).Select(g => (g / size * size) + images[g % size]).ToArray())];
        var large = new CodeLayout(new(
            Copied(small.Complex.DegreeA, small.Complex.Alpha), Copied(small.Complex.DegreeB, small.Complex.Beta)), small.Local);
        var judge = new Judge(large, ErrorType.X);

        // Half of all the stabilizers of one copy are too dense to strip, and take the small system.
        var random = new SeededRandom(4);
        ulong[] residual = Bits.Of(large.Qubits, Bits.SupportArray(SumOfRows(small.CheckMatrix(ErrorType.Z), 200, ref random)));
        Assert.NotEqual(0, judge.Strip([.. residual]));
        Assert.Equal(Verdict.Success, Judged(judge, residual));
        Bits.Add(residual, small.Logicals.X[0]);
        Assert.Equal(verdict, Judged(judge, residual).ToString());
    }

    [Theory]
    [InlineData(DecodeStatus.Stalled)]
    [InlineData(DecodeStatus.RoundLimit)]
    public void AShotThatDidNotConvergeFailsEvenWithTheRightEstimate(DecodeStatus status)
    {
        ulong[] error = Bits.Of(144, [3]);
        Assert.Equal(Verdict.Stalled, new Judge(QuantumCode.Load("lrz-144-12-11").Layout, ErrorType.X).Of(status, error, error));
    }

    private static Verdict Judged(Judge judge, ulong[] residual) =>
        judge.Of(DecodeStatus.Converged, residual, new ulong[residual.Length]);

    private static ulong[] SumOfRows(SparseMatrix matrix, int rows, ref SeededRandom random)
    {
        var (picked, sum) = (new ulong[Bits.WordsFor(matrix.Rows)], new ulong[Bits.WordsFor(matrix.Columns)]);
        for (int i = 0; i < rows; i++)
            Bits.Flip(picked, random.Below(matrix.Rows));
        matrix.AddRows(picked, sum);
        return sum;
    }
}
