namespace ActorDecoder.Tests;

public sealed class PublishedCodeTests
{
    [Theory]
    [InlineData("lrz-144-12-11", 144, 12)]
    [InlineData("lrz-288-16-16", 288, 16)]
    [InlineData("lrz-432-20-22", 432, 20)]
    [InlineData("lrz-576-28-24", 576, 28)]
    public void PublishedCodesHaveTheirParameters(string name, int n, int k)
    {
        var code = QuantumCode.Load(name);
        Assert.Equal((name, n, k), (code.Name, code.Qubits, code.LogicalQubits));
        Assert.Contains(name, QuantumCode.BuiltInNames);
        Assert.Equal(
            code.Layout.CheckRows(ErrorType.X),
            QuantumCode.Load(TestData.Own($"codes/{name}.conf")).Layout.CheckRows(ErrorType.X));
    }
}
