namespace ActorDecoder.Tests;

/// <summary>What every code offers, whether it was built, recovered from matrices, or has no complex.</summary>
public sealed class QuantumCodeTests
{
    public static TheoryData<string> Kinds => ["tanner", "product", "recovered", "bicycle", "steane"];

    [Theory]
    [InlineData("tanner", true, 2)]
    [InlineData("recovered", true, 2)]
    [InlineData("bicycle", false, 12)]
    [InlineData("steane", false, 1)]
    public void ACodeKnowsItsComplexAndItsDimension(string kind, bool hasComplex, int k)
    {
        var code = Sample(kind);
        Assert.Equal((hasComplex, k), (code.HasComplex, code.LogicalQubits));
        Assert.Equal(hasComplex, code.WhyNoComplex is null);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void LogicalOperatorsCommuteWithTheChecksAndComeInPairs(string kind)
    {
        var code = Sample(kind);
        var (x, z) = (code.XLogicals(), code.ZLogicals());
        Assert.Equal(code.LogicalQubits, x.Length);
        Assert.Equal(code.LogicalQubits, z.Length);
        Assert.All(x, logical => Assert.DoesNotContain(code.ZChecks(), check => Anticommute(logical, check)));
        Assert.All(z, logical => Assert.DoesNotContain(code.XChecks(), check => Anticommute(logical, check)));
        for (int i = 0; i < x.Length; i++)
            Assert.Equal([i], Enumerable.Range(0, z.Length).Where(j => Anticommute(x[i], z[j])));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void ASyndromeIsTheProductWithTheChecks(string kind)
    {
        var code = Sample(kind);
        int[] error = [0, 3, code.Qubits - 1];
        Assert.Equal(code.ZChecks().Select(check => Anticommute(check, error)), code.Syndrome(ErrorType.X, error));
        Assert.Equal(code.XChecks().Select(check => Anticommute(check, error)), code.Syndrome(ErrorType.Z, error));
    }

    [Fact]
    public void TheChecksWithOneLabelLieInOneView()
    {
        var code = Sample("tanner").Layout;
        int[] labels = code.VertexOfCheck(ErrorType.X);
        int[][] checks = code.CheckMatrix(ErrorType.X).ToRows();
        var vertices = Enumerable.Range(0, checks.Length).GroupBy(row => labels[row], row => checks[row]).ToList();
        Assert.Equal(2 * code.Complex.Size, vertices.Count);
        Assert.All(vertices, vertex => Assert.Equal(code.Local.Squares, vertex.SelectMany(check => check).Distinct().Count()));
    }

    [Theory, InlineData(ErrorType.X), InlineData(ErrorType.Z)]
    public void TheChecksOfAProductWithOneLabelLieOnOneEdge(ErrorType errors)
    {
        var code = Sample("product").Layout;
        int[] labels = code.VertexOfCheck(errors);
        int[][] checks = code.CheckMatrix(errors).ToRows();
        var edges = Enumerable.Range(0, checks.Length).GroupBy(row => labels[row], row => checks[row]).ToList();
        var (count, length) = errors == ErrorType.X ? (5, 4) : (4, 5);
        Assert.Equal(2 * code.Complex.Size * count, edges.Count);
        foreach (var edge in edges)
            Assert.InRange(edge.SelectMany(check => check).Distinct().Count(qubit => qubit < code.Complex.Squares), 1, length);
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void ACodeSurvivesTheWire(string kind)
    {
        var code = Sample(kind);
        var copy = CodeWire.Read(new WireReader(Bytes(code)));
        Assert.Equal((code.Name, code.WhyNoComplex), (copy.Name, copy.WhyNoComplex));
        Assert.Equal(code.XChecks(), copy.XChecks());
        Assert.Equal(code.ZChecks(), copy.ZChecks());
        Assert.Equal(code.Css.CheckMatrix(ErrorType.X).ToRows(), copy.Css.CheckMatrix(ErrorType.X).ToRows());
        Assert.Equal(code.Syndrome(ErrorType.Z, [1, 2, 5]), copy.Syndrome(ErrorType.Z, [1, 2, 5]));
    }

    [Fact]
    public void BrokenBytesAreRefusedOrGiveAUsableCode()
    {
        byte[][] samples = [Bytes(Sample("steane")), Bytes(Sample("recovered")), Bytes(Sample("product"))];
        Mutator.Fuzz<WireException>(samples, 1500, bytes =>
        {
            QuantumCode code;
            try
            {
                code = CodeWire.Read(new WireReader(bytes));
            }
            catch (InputException)
            {
                return;
            }
            code.Syndrome(ErrorType.X, Enumerable.Range(0, code.Qubits));
        });
    }

    private static QuantumCode Sample(string kind) => kind switch
    {
        "tanner" => SmallCodes.Shared("lrz-60-2-8"),
        "product" => SmallCodes.Random(seed: 1, size: 3, (4, 2), (5, 2), lifted: true),
        "recovered" => RecoveryAssert.Recovers(Disguise.Of(Sample("tanner"), CheckOrder.ShuffledRedundant, 1)),
        "bicycle" => CssSamples.Bicycle(),
        _ => CssSamples.Steane(),
    };

    private static bool Anticommute(int[] left, int[] right) => left.Intersect(right).Count() % 2 == 1;

    private static byte[] Bytes(QuantumCode code)
    {
        using var writer = new WireWriter();
        CodeWire.Write(writer, code);
        return writer.Bytes.ToArray();
    }
}
