namespace ActorDecoder.Decoding;

/// <summary>The decoders that a process knows. This is the only list of them.</summary>
internal sealed class DecoderTable(IReadOnlyList<DecoderEntry> entries)
{
    private static readonly Dictionary<DecoderKind, DecoderEntry> ByKind = new()
    {
        [DecoderKind.Parallel] = new ParallelEntry(),
        [DecoderKind.Sequential] = new SequentialEntry(),
        [DecoderKind.Steepest] = new SteepestEntry(),
        [DecoderKind.Soft] = new SoftEntry(),
        [DecoderKind.BpOsd] = new BpOsdEntry(),
    };

    /// <summary>The decoder for models, and for codes without a complex, where the user names none.</summary>
    public static DecoderKind DefaultForModels => DecoderKind.Soft;

    public static DecoderTable BuiltIn { get; } = new([.. Enum.GetValues<DecoderKind>().Select(Of)]);

    public IReadOnlyList<DecoderEntry> Entries => entries;

    /// <summary>The decoders that take priors, for a message that offers them.</summary>
    public string NamesWithPriors => string.Join(" or ", entries.Where(entry => entry.NeedsPriors).Select(entry => entry.Name));

    /// <exception cref="InputException">There is no such decoder.</exception>
    public static DecoderEntry Of(DecoderKind kind) =>
        ByKind.GetValueOrDefault(kind) ?? throw new InputException($"the decoder {kind} does not exist");

    /// <summary>The decoder for a problem where the user names none: the paper's wherever that runs.</summary>
    public static DecoderKind DefaultFor(Problem problem) =>
        FlipEntry.Takes(problem) ? DecoderKind.Parallel : DefaultForModels;

    /// <summary>The entry that another node means by a name.</summary>
    /// <exception cref="InputException">There is no such decoder.</exception>
    public DecoderEntry Named(string name) =>
        entries.FirstOrDefault(entry => entry.Name == name) ?? throw new InputException($"the decoder {name} does not exist");
}
