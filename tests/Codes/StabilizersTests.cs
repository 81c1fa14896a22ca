namespace ActorDecoder.Tests;

public sealed class StabilizersTests
{
    [Theory, InlineData(ErrorType.X), InlineData(ErrorType.Z)]
    public void ScatteredStabilizersAreStrippedFromAnError(ErrorType errors)
    {
        var code = CssSamples.Bicycle(30, 30).Css;
        int[][] rows = code.CheckMatrix(errors.Other()).ToRows();
        ulong[] vector = Bits.Of(code.Qubits, [.. rows[0], .. rows[200], .. rows[555], 1700]);
        Assert.Equal(1, Stabilizers.Of(code, errors).Strip(vector));
        Assert.Equal([1700], Bits.SupportArray(vector));
    }

    [Fact]
    public void SumsOfStabilizersAreSpannedNearbyAndLogicalOperatorsAreNot()
    {
        var code = CssSamples.Bicycle(12, 6);
        var stabilizers = Stabilizers.Of(code.Css, ErrorType.X);
        int[] sum = [.. code.XChecks().Take(20).SelectMany(row => row)];
        Assert.True(stabilizers.SpanNearby(Bits.Of(code.Qubits, sum)));
        Assert.True(stabilizers.SpanNearby(Bits.Of(code.Qubits, [])));
        foreach (int[] logical in code.XLogicals())
            Assert.False(stabilizers.SpanNearby(Bits.Of(code.Qubits, [.. sum, .. logical])));
    }
}
