using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace ActorDecoder.Runner;

/// <summary>The output of <c>info --json</c>. Scripts rely on its keys, which docs/analysis.md lists.</summary>
internal static class InfoJson
{
    private static readonly JsonSerializerOptions Readable =
        new() { WriteIndented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static string Of(CodeAnalysis analysis, DistanceWitness? witness)
    {
        var (code, expansion, advice) = (analysis.Code, analysis.Expansion, Advice.For(analysis));
        var complex = code.Layout.Complex;
        return new JsonObject
        {
            ["name"] = code.Name,
            ["construction"] = code.Layout.Local.Construction == Construction.Tanner ? "tanner" : "lifted-product",
            ["n"] = code.Qubits,
            ["k"] = analysis.Dimension,
            ["k_bound"] = analysis.DimensionBound,
            ["rate"] = (double?)analysis.Dimension / code.Qubits,
            ["rate_bound"] = (double)analysis.DimensionBound / code.Qubits,
            ["vertices"] = 4 * complex.Size,
            ["degree_a"] = complex.DegreeA,
            ["degree_b"] = complex.DegreeB,
            ["components"] = expansion.Components,
            ["hx"] = Checks(analysis.Hx),
            ["hz"] = Checks(analysis.Hz),
            ["lambda_a"] = Lambda(expansion.A),
            ["lambda_a_bound"] = expansion.A.Bound,
            ["connected_a"] = expansion.A.Connected,
            ["lambda_b"] = Lambda(expansion.B),
            ["lambda_b_bound"] = expansion.B.Bound,
            ["connected_b"] = expansion.B.Connected,
            ["lambda_square"] = Lambda(expansion.Squares),
            ["lambda_square_bound"] = expansion.Squares.Bound,
            ["ramanujan"] = expansion.Ramanujan,
            ["local_codes"] = new JsonObject(analysis.LocalCodes.Select(named => KeyValuePair.Create(named.Name, (JsonNode?)Local(named.Code)))),
            ["delta"] = analysis.Delta,
            ["kappa"] = analysis.Robustness.Kappa,
            ["kappa_exact"] = analysis.Robustness.Exact,
            ["guarantees"] = new JsonObject
            {
                ["distance"] = analysis.Guarantees.Distance,
                ["sequential_radius"] = analysis.Guarantees.SequentialRadius,
                ["parallel_radius"] = analysis.Guarantees.ParallelRadius,
                ["caveat"] = Guarantees.Caveat,
            },
            ["distance_bound"] = witness?.Qubits.Length,
            ["witness_type"] = witness?.Errors.Word(),
            ["witness"] = JsonSerializer.SerializeToNode(witness?.Qubits),
            ["worth_decoding"] = advice.WorthDecoding,
            ["decoder"] = advice.Decoder,
            ["advice"] = JsonSerializer.SerializeToNode(advice.Reasons),
        }.ToJsonString(Readable);
    }

    // Further digits would be the iteration's noise.
    private static double Lambda(GraphExpansion graph) => Math.Round(graph.Lambda, 6);

    private static JsonObject Checks(CheckWeights checks) =>
        new() { ["rows"] = checks.Rows, ["min_weight"] = checks.Least, ["max_weight"] = checks.Most };

    private static JsonObject Local(LocalCode code) => new()
    {
        ["length"] = code.Length,
        ["dimension"] = code.Dimension,
        ["distance"] = code.Dimension == 0 ? null : code.Distance,
        ["dual_distance"] = code.Dual.Dimension == 0 ? null : code.Dual.Distance,
        ["generator"] = JsonSerializer.SerializeToNode(code.Basis.Select(code.Spell)),
    };
}
