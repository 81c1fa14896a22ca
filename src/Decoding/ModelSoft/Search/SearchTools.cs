namespace ActorDecoder.Decoding;

/// <summary>The coordinator's scratch memory, which all shots of one thread share.</summary>
internal sealed class SearchTools(ModelLayout layout)
{
    public RegionFinder Regions { get; } = new(layout);

    public RegionOsd Osd { get; } = new(layout);

    /// <summary>Null if the vertices see all faults.</summary>
    public Correlations? Correlations { get; } = layout.Mixed is { } mixed ? new(layout, mixed) : null;
}
