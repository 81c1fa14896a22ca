namespace ActorDecoder.Runner;

/// <summary>The output of <c>info</c> for a reader: a label and its value on each line.</summary>
internal static class InfoText
{
    private const int LabelWidth = 18, ValueWidth = 80;

    public static string Of(CodeAnalysis analysis, DistanceWitness? witness)
    {
        IEnumerable<(string Label, string Value)>[] sections =
            [Parameters(analysis, witness), Graphs(analysis), LocalCodes(analysis), Theorems(analysis.Guarantees), Verdict(Advice.For(analysis))];
        return string.Join("\n\n", sections.Select(section => string.Join('\n', section.SelectMany(row => Wrapped(row.Label, row.Value)))));
    }

    private static IEnumerable<(string, string)> Parameters(CodeAnalysis analysis, DistanceWitness? witness)
    {
        var (code, bound) = (analysis.Code, analysis.DimensionBound);
        yield return ("code", $"{code.Name}, a {(code.Layout.Local.Construction == Construction.Tanner ? "quantum Tanner" : "lifted product")} code");
        yield return ("qubits n", $"{code.Qubits:N0}");
        yield return ("logical qubits k", analysis.Dimension is { } k ? $"{k:N0}" : $"at least {bound:N0} (too large to compute)");
        yield return ("rate", (analysis.Dimension is { } known ? $"{(double)known / code.Qubits:G3}; " : "")
            + $"at least {(double)bound / code.Qubits:G3} by counting checks");
        yield return ("hx", Checks(analysis.Hx));
        yield return ("hz", Checks(analysis.Hz));
        if (witness is not null)
            yield return ("distance", $"at most {witness.Qubits.Length}, by the logical {witness.Errors} on {string.Join(' ', witness.Qubits)}");
    }

    private static IEnumerable<(string, string)> Graphs(CodeAnalysis analysis)
    {
        var (complex, expansion) = (analysis.Code.Layout.Complex, analysis.Expansion);
        string pieces = expansion.Components == 1 ? "connected" : $"in {expansion.Components:N0} pieces";
        yield return ("complex", $"{4 * complex.Size:N0} vertices with views of {complex.DegreeA} x {complex.DegreeB} squares, {pieces}");
        yield return ("lambda, A-edges", Lambda(expansion.A));
        yield return ("lambda, B-edges", Lambda(expansion.B));
        yield return ("lambda, squares", Lambda(expansion.Squares));
        yield return ("Ramanujan", expansion.Ramanujan ? "yes" : "no");
    }

    private static IEnumerable<(string, string)> LocalCodes(CodeAnalysis analysis) =>
    [
        .. analysis.LocalCodes.Select(named => ($"local code {named.Name}", $"{named.Code}, dual {named.Code.Dual}")),
        ("delta", $"{analysis.Delta:G3}"),
        ("kappa", analysis.Robustness.Exact
            ? $"{analysis.Robustness.Kappa:G3} (exact)"
            : $"at most {analysis.Robustness.Kappa:G3} (an upper bound)"),
    ];

    private static IEnumerable<(string, string)> Theorems(Guarantees guarantees) =>
    [
        ("paper's distance", $"{guarantees.Distance:0.0#e+0}"),
        ("paper's radii", $"{guarantees.SequentialRadius:0.0#e+0} for sequential, {guarantees.ParallelRadius:0.0#e+0} for parallel"),
        ("", Guarantees.Caveat),
    ];

    private static IEnumerable<(string, string)> Verdict(Advice advice) =>
        [("worth decoding", advice.WorthDecoding ? $"yes, with --decoder {advice.Decoder}" : "no"), .. advice.Reasons.Select(reason => ("", reason))];

    private static string Checks(CheckWeights checks) =>
        $"{checks.Rows:N0} checks" + (checks.Rows == 0 ? "" : $" of weight {checks.Least}")
            + (checks.Most > checks.Least ? $" to {checks.Most}" : "");

    private static string Lambda(GraphExpansion graph) => graph.Connected
        ? $"{graph.Lambda:F3}, {(graph.MeetsBound ? "within" : "above")} the bound {graph.Bound:F3}"
        : $"{graph.Lambda:F3}, as the graph is disconnected";

    private static IEnumerable<string> Wrapped(string label, string value)
    {
        while (value.Length > ValueWidth && value.LastIndexOf(' ', ValueWidth) is > 0 and var end)
        {
            yield return label.PadRight(LabelWidth) + value[..end];
            (label, value) = ("", value[(end + 1)..]);
        }
        yield return label.PadRight(LabelWidth) + value;
    }
}
