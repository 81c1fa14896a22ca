using System.Text.Json;

namespace ActorDecoder.Tests;

public class ConformanceTests
{
    public static IEnumerable<object[]> Cases =>
        from file in Directory.GetFiles(TestData.Own("conformance")).Order()
        from engine in new[] { "direct", "actors" }
        select new object[] { Path.GetFileNameWithoutExtension(file), engine };

    [Theory]
    [MemberData(nameof(Cases))]
    public void EveryCaseGivesTheExpectedResult(string name, string engineName)
    {
        var code = SmallCodes.Shared(name);
        using Engine engine = engineName == "direct" ? new DirectEngine(code) : new ActorEngine(code);
        var cases = File.ReadLines(TestData.Own($"conformance/{name}.jsonl"))
            .Select(line => JsonSerializer.Deserialize<Case>(line, JsonSerializerOptions.Web)).ToList();
        Assert.NotEmpty(cases);
        var groups = cases.GroupBy(c => (Enum.Parse<DecoderKind>(c.Decoder, true), Enum.Parse<ErrorType>(c.Errors, true)));
        foreach (var group in groups)
        {
            var (decoder, errors) = group.Key;
            var equivalent = Shots.Equivalence(code, errors);
            var results =
                engine.DecodeBatch(errors, [.. group.Select(c => code.Syndrome(errors, c.Error))], new() { Decoder = decoder });
            foreach (var (expected, result) in group.Zip(results))
            {
                Assert.Equal((Enum.Parse<DecodeStatus>(expected.Status, true), expected.Rounds, expected.Flips),
                    (result.Status, result.Rounds, result.Flips));
                Assert.Equal(expected.Mismatch, result.Mismatch);
                Assert.True(equivalent(expected.Correction, result.Correction),
                    $"{decoder} on {errors} errors {string.Join(',', expected.Error)}");
            }
        }
    }

    private sealed record Case(
        string Decoder, string Errors, int[] Error, string Status, int Rounds, int Flips, int[] Mismatch, int[] Correction);
}
