namespace ActorDecoder.Complex;

/// <summary>
/// The largest κ such that each x in a dual tensor code has a split x = c + r with |x| ≥ κ·(ΔA·‖c‖ + ΔB·‖r‖).
/// For ΔA = ΔB that is the paper's κ.
/// </summary>
/// <param name="Weight">|x| of the worst codeword found.</param>
/// <param name="Cost">The least ΔA·‖c‖ + ΔB·‖r‖ of that codeword.</param>
/// <param name="Exact">Whether no codeword is worse. If not, <see cref="Kappa"/> is an upper bound.</param>
internal readonly record struct Robustness(int Weight, int Cost, bool Exact)
{
    public double Kappa => (double)Weight / Cost;

    /// <summary>The least κ of the dual tensor codes of all four classes, for X errors and for Z errors.</summary>
    public static Robustness Of(LocalStructure local)
    {
        ViewCode[] views =
        [
            .. (from errors in Enum.GetValues<ErrorType>() from c in Enum.GetValues<VertexClass>() select local.View(errors, c))
                .DistinctBy(view => $"{string.Join(',', view.Columns.Echelon)} {string.Join(',', view.Rows.Echelon)}"),
        ];
        Robustness[] each = [.. views.AsParallel().AsOrdered().Select(view => Of(view, Limits.RobustnessSteps / views.Length))];
        return each.MinBy(found => found.Kappa) with { Exact = each.All(found => found.Exact) };
    }

    public static Robustness Of(ViewCode view, long steps) =>
        view.Squares > 64 ? new RobustnessSearch<UInt128>(view, steps).Run() : new RobustnessSearch<ulong>(view, steps).Run();
}
