namespace ActorDecoder.Tests;

public sealed class SoftKernelTests
{
    public static TheoryData<int, int, int, int> Shapes => new()
    {
        { 4, 2, 4, 2 }, { 6, 3, 2, 1 }, { 3, 1, 6, 3 }, { 4, 1, 4, 1 }, { 5, 2, 3, 2 },
        { 1, 0, 9, 4 }, { 3, 3, 4, 2 }, { 4, 0, 3, 0 }, { 5, 3, 3, 0 },
    };

    [Theory, MemberData(nameof(Shapes))]
    public unsafe void TrellisMatchesTheSumOverAllCodewords(int lengthA, int dimensionA, int lengthB, int dimensionB)
    {
        for (ulong seed = 0; seed < 6; seed++)
        {
            var random = new SeededRandom(seed);
            var view = new ViewCode(
                SmallCodes.Local(lengthA, dimensionA, ref random), SmallCodes.Local(lengthB, dimensionB, ref random));
            var trellis = new ViewTrellis(view, sizeof(float));
            float[] weights = [.. Enumerable.Range(0, 2 * view.Squares).Select(_ => 0.05f + (float)random.Fraction())];
            float[] memory = [.. weights, .. Enumerable.Repeat(float.NaN, trellis.CellCount - weights.Length)];
            fixed (float* cells = memory)
                trellis.Run((Lanes1*)cells);

            double[] expected = Extrinsic(view, 0, [.. weights.Select(weight => (double)weight)]);
            for (int i = 0; i < expected.Length; i++)
                Assert.Equal(expected[i], memory[i], expected[i] * 1e-5);
        }
    }

    [Theory, MemberData(nameof(Shapes))]
    public unsafe void BeliefsAreTheBruteForceRatiosOfTheCoset(int lengthA, int dimensionA, int lengthB, int dimensionB)
    {
        const VertexClass Own = VertexClass.V01;
        var local = SmallCodes.Random(3, 1, (lengthA, dimensionA), (lengthB, dimensionB)).Layout.Local;
        var view = local.View(ErrorType.X, Own);
        var kernel = SoftKernel.Create(ClassTables.Of(local, Own, isJoint: false, lanes: 1));
        var random = new SeededRandom(4);
        for (int trial = 0; trial < 6; trial++)
        {
            uint syndrome = (uint)random.Below(1 << view.SyndromeBits);
            var weights = new double[2 * view.Squares];
            for (int s = 0; s < view.Squares; s++)
            {
                int heard = random.Below(25) - 12;
                kernel.Priors[s] = Prior.Single(ErrorType.X, 0.01 + (0.4 * random.Fraction()));
                kernel.Beliefs[s] = (uint)((heard << 1) & 0xFF) << Belief.Shift(Own.Diagonal());
                double ratio = ((double)Prior.Cost(kernel.Priors[s], true, false) / Prior.StepsPerBit)
                    + (heard / Belief.StepsPerBit);
                (weights[2 * s], weights[(2 * s) + 1]) = (1, Math.Pow(2, -ratio));
            }
            kernel.Set(0, syndrome, new() { Kind = RoundKind.Plain });
            kernel.Run();

            double[] sums = Extrinsic(view, syndrome, weights);
            uint decided = 0;
            for (int s = 0; s < view.Squares; s++)
            {
                double extrinsic = Math.Log2(sums[2 * s] / sums[(2 * s) + 1]);
                double posterior = extrinsic - Math.Log2(weights[(2 * s) + 1]);
                double steps = Math.Clamp(extrinsic * Belief.StepsPerBit, -Belief.MostSteps, Belief.MostSteps);
                Assert.Equal(steps, Belief.Steps(kernel.Beliefs[s], Own), 0.52);
                Assert.True(Math.Abs(posterior) < 0.01 || posterior < 0 == Belief.Decision(kernel.Beliefs[s], Own));
                decided ^= Belief.Decision(kernel.Beliefs[s], Own) ? view.SquareSyndromes[s] : 0;
            }
            Assert.Equal(new Misses(decided == syndrome ? 0 : 1, syndrome == 0 ? 0 : 1), kernel.MissesOf(0));
        }
    }

    /// <summary>Beliefs and priors are random bits, so the extremes are met too. A NaN would spread from cell to cell.</summary>
    [Theory]
    [InlineData(6, 3, 6, 3, false), InlineData(6, 3, 6, 3, true), InlineData(8, 4, 8, 4, true)]
    [InlineData(16, 14, 8, 1, false), InlineData(4, 0, 32, 28, false)]
    public unsafe void EveryWidthGivesTheScalarBeliefsWithoutNaN(
        int lengthA, int dimensionA, int lengthB, int dimensionB, bool isJoint)
    {
        var local = SmallCodes.Random(5, 1, (lengthA, dimensionA), (lengthB, dimensionB)).Layout.Local;
        var scalar = SoftKernel.Create(ClassTables.Of(local, VertexClass.V10, isJoint, 1));
        var random = new SeededRandom(6);
        foreach (int width in new[] { 4, 8, 16 })
        {
            var wide = SoftKernel.Create(ClassTables.Of(local, VertexClass.V10, isJoint, width));
            List<(uint[] Beliefs, Misses Misses)> expected = [];
            for (int lane = 0; lane < width; lane++)
            {
                for (int s = 0; s < local.Squares; s++)
                {
                    wide.Beliefs[(s * width) + lane] = scalar.Beliefs[s] = lane == 0 ? 0x7E7E7E7E : (uint)random.Next();
                    wide.Salts[(s * width) + lane] = scalar.Salts[s] = SoftKernel.Salt(s + lane);
                    wide.Priors[(s * width) + lane] = scalar.Priors[s] =
                        lane < 3 ? Prior.Joint(lane / 2.0, 0, 0) : (uint)random.Next();
                }
                uint syndrome = (uint)random.Below(1 << wide.Tables.CosetOfCheck.Length);
                var kind = lane % 3 == 0 ? RoundKind.Plain : RoundKind.Randomized;
                var order = new RoundOrder { Kind = kind, Seed = (uint)random.Next() };
                wide.Set(lane, syndrome, order);
                scalar.Set(0, syndrome, order);
                scalar.Run();
                expected.Add((new Span<uint>(scalar.Beliefs, local.Squares).ToArray(), scalar.MissesOf(0)));
                Assert.All(new Span<float>(scalar.Priors + local.Squares, 3 * local.Squares).ToArray(),
                    value => Assert.True(float.IsFinite(value)));
            }
            wide.Run();
            for (int lane = 0; lane < width; lane++)
            {
                Assert.Equal(expected[lane].Beliefs,
                    Enumerable.Range(0, local.Squares).Select(s => wide.Beliefs[(s * width) + lane]));
                Assert.Equal(expected[lane].Misses, wide.MissesOf(lane));
            }
        }
    }

    [Fact]
    public void ExpAndLogAreAsCloseAsPromised()
    {
        for (float x = -125; x < 125; x += 0.013f)
        {
            Assert.Equal(1, LaneMath.Exp2(Lanes1.Float(x)).Value / Math.Pow(2, x), 2e-4);
            Assert.Equal(x, LaneMath.Log2(Lanes1.Float(MathF.Pow(2, x))).Value, 2e-3);
        }
        Assert.Equal(-127, LaneMath.Log2(Lanes1.Float(0)).Value);
        Assert.Equal(128, LaneMath.Log2(Lanes1.Float(float.PositiveInfinity)).Value);
    }

    private static double[] Extrinsic(ViewCode view, uint syndrome, double[] weights)
    {
        var sums = new double[weights.Length];
        for (uint word = 0; word < 1u << view.Squares; word++)
        {
            uint found = 0;
            foreach (int s in Word.Support(word))
                found ^= view.SquareSyndromes[s];
            if (found != syndrome)
                continue;
            int[] picked = [.. Enumerable.Range(0, view.Squares).Select(s => (2 * s) + (int)((word >> s) & 1))];
            double product = picked.Aggregate(1.0, (total, i) => total * weights[i]);
            foreach (int i in picked)
                sums[i] += product / weights[i];
        }
        return sums;
    }
}
