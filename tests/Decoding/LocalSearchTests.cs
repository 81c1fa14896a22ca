namespace ActorDecoder.Tests;

/// <summary>Holds each local search against a listing of the whole view code, on views small enough for that.</summary>
public class LocalSearchTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 40)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void TheEstimateIsTheLightestWordAndThenTheSmallest(int seed)
    {
        var view = new SmallView(seed);
        var cosets = CosetTable<ulong>.Of(view.Code);
        foreach (ulong z in view.Samples())
        {
            ulong lightest = view.Words.Select(x => x ^ z).MinBy(y => (Word.Weight(y), y));
            Assert.Equal(lightest, cosets.Lightest(cosets.Syndrome(z)));
            Assert.Equal(Word.Weight(lightest), cosets.LeastWeight(cosets.Syndrome(z)));
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void TheSearchFindsTheHeaviestFlipThatGainsEnough(int seed)
    {
        var view = new SmallView(seed);
        foreach (decimal epsilon in new[] { 0m, 0.2m, 0.5m, 0.7m, 0.99m })
        {
            var narrow = new HeaviestFlip<ulong>(view.Code, (double)epsilon);
            var wide = new HeaviestFlip<UInt128>(view.Code, (double)epsilon);
            int[] leastGain = [.. Enumerable.Range(0, 65).Select(weight => (int)Math.Ceiling((1 - epsilon) * weight))];
            foreach (ulong z in view.Samples())
            {
                ulong heaviest = view.Words.Where(x => Word.Weight(z) - Word.Weight(z ^ x) >= leastGain[Word.Weight(x)])
                    .MinBy(x => (-Word.Weight(x), x));
                Assert.Equal(heaviest, narrow.Find(z));
                Assert.Equal(heaviest, wide.Find(z));
            }
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void EachDecoderTakesItsOwnFlip(int seed)
    {
        var view = new SmallView(seed);
        var local = new LocalStructure(view.Code.Columns, view.Code.Columns, view.Code.Rows, view.Code.Rows);
        VertexRule<ulong> Rule(DecoderKind decoder) =>
            new(local, ErrorType.X, VertexClass.V00, ((FlipEntry)DecoderTable.Of(decoder)).Rule(new() { Epsilon = 0.25 }));
        var (parallel, sequential, steepest) =
            (Rule(DecoderKind.Parallel), Rule(DecoderKind.Sequential), Rule(DecoderKind.Steepest));
        foreach (ulong z in view.Samples())
        {
            int Gain(ulong x) => Word.Weight(z) - Word.Weight(z ^ x);
            Assert.Equal(view.Words.Where(x => 2 * Gain(x) >= Word.Weight(x)).MinBy(x => (-Word.Weight(x), x)), parallel.Flip(z));

            ulong best = view.Words.MinBy(x => (-Gain(x), z ^ x));
            Assert.Equal(Gain(best) > 0 ? best : 0, steepest.Flip(z));

            ulong[] allowed = [.. view.Words.Where(x => x != 0 && 4 * Gain(x) >= 3 * Word.Weight(x)).DefaultIfEmpty()];
            Assert.Contains(sequential.Flip(z), allowed);
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void TheSplitHasTheFewestLines(int seed)
    {
        var view = new SmallView(seed);
        var split = new LeastSplit<ulong>(view.Code);
        var random = new SeededRandom((ulong)seed);
        for (int i = 0; i < 20; i++)
        {
            ulong x = view.Words[random.Below(view.Words.Length)], c = split.Columns(x);
            Assert.Contains(c, view.ColumnWords);
            Assert.Contains(x ^ c, view.RowWords);
            Assert.Equal(view.ColumnWords.Where(other => view.RowWords.Contains(x ^ other))
                .Min(other => view.Norm(other, x ^ other)), view.Norm(c, x ^ c));
        }
    }

    [Theory]
    [InlineData(7)]
    [InlineData(8)]
    public void DenseMismatchesOnFullSizeViewsGetValidFlips(int length)
    {
        var code = new ViewCode(LocalCode.Hamming(length), LocalCode.Hamming(length).Dual);
        var (search, cosets, random) = (new HeaviestFlip<ulong>(code, 0.5), CosetTable<ulong>.Of(code), new SeededRandom(3));
        for (int i = 0; i < 100; i++)
        {
            ulong z = (random.Next() | (i % 2 == 0 ? random.Next() : 0)) & Word.Ones<ulong>(code.Squares), x = search.Find(z);
            Assert.NotEqual(0UL, x);
            Assert.Equal(0u, cosets.Syndrome(x));
            Assert.True(Word.Weight(x & z) >= 3 * Word.Weight(x & ~z));
        }
    }

    private sealed class SmallView
    {
        private readonly int seed;

        public SmallView(int seed)
        {
            var random = new SeededRandom((ulong)(this.seed = seed), 1);
            int degreeA = 2 + random.Below(3), degreeB = 2 + random.Below(degreeA == 4 ? 3 : 4);
            Code = new(SmallCodes.Local(degreeA, random.Below(degreeA), ref random),
                SmallCodes.Local(degreeB, 1 + random.Below(degreeB - 1), ref random));
            ColumnWords = Span(
                from u in Code.Columns.Echelon from b in Enumerable.Range(0, degreeB) select (ulong)Code.Product(u, 1u << b));
            RowWords =
                Span(from v in Code.Rows.Echelon from a in Enumerable.Range(0, degreeA) select (ulong)Code.Product(1u << a, v));
            Words = [.. Span(ColumnWords.Concat(RowWords))];
        }

        public ViewCode Code { get; }

        public HashSet<ulong> ColumnWords { get; }

        public HashSet<ulong> RowWords { get; }

        public ulong[] Words { get; }

        public IEnumerable<ulong> Samples()
        {
            var random = new SeededRandom((ulong)seed, 2);
            for (int i = 0; i < 16; i++)
                yield return random.Next() & (i % 2 == 0 ? random.Next() : ~0UL) & Word.Ones<ulong>(Code.Squares);
        }

        public int Norm(ulong c, ulong r) =>
            Bits.SupportArray([c]).DistinctBy(square => square % Code.Rows.Length).Count()
            + Bits.SupportArray([r]).DistinctBy(square => square / Code.Rows.Length).Count();

        private static HashSet<ulong> Span(IEnumerable<ulong> generators)
        {
            HashSet<ulong> span = [0];
            foreach (ulong generator in generators.Where(word => !span.Contains(word)))
                span.UnionWith([.. span.Select(word => word ^ generator)]);
            return span;
        }
    }
}
