namespace ActorDecoder.Decoding;

/// <summary>The scratch memory that <see cref="ModelRule"/> needs for some views.</summary>
/// <param name="Cells">The most cells of a view.</param>
/// <param name="Stacks">The most stacks, in whole blocks.</param>
/// <param name="Syndromes">The longest table of local syndromes.</param>
internal readonly record struct RuleSize(int Cells, int Stacks, int Syndromes)
{
    public static RuleSize For(IEnumerable<ModelView> views) => views
        .Select(view => new RuleSize(view.Cells.Length, view.Columns.Length, SyndromeDistribution.Length(view.Detectors)))
        .Aggregate(default(RuleSize), (one, other) => one.Covering(other));

    public RuleSize Covering(RuleSize other) =>
        new(Math.Max(Cells, other.Cells), Math.Max(Stacks, other.Stacks), Math.Max(Syndromes, other.Syndromes));
}
