namespace ActorDecoder.Decoding;

/// <summary>
/// How one leg departs from plain belief propagation, so that it can escape what trapped the leg before it. Each square
/// of each view draws its own memory weight and its own factor on the prior from these ranges, once for the whole leg.
/// </summary>
/// <param name="Memory">The middle of the range of memory weights. That share of a square's evidence joins its belief.</param>
/// <param name="MemoryWidth">The width of that range.</param>
/// <param name="Jitter">The width of the range of factors on the prior, around 1.</param>
/// <param name="Damping">The share of its old ratio that a belief keeps.</param>
internal readonly record struct LegWeights(float Memory, float MemoryWidth, float Jitter, float Damping)
{
    private static readonly LegWeights Plain = new(Memory: 0, MemoryWidth: 0, Jitter: 0, Damping: 0);
    private static readonly LegWeights Randomized = new(Memory: 0.07f, MemoryWidth: 0.5f, Jitter: 0.7f, Damping: 0.12f);

    public static ref readonly LegWeights Of(int leg) => ref leg == 0 ? ref Plain : ref Randomized;

    /// <summary>
    /// What a vertex draws its numbers from. One with no syndrome was never told its point, since that would wake it,
    /// and so it draws as all such vertices of its class do.
    /// </summary>
    public static uint Seed(int leg, VertexClass c, int point, uint syndrome) =>
        (uint)SeededRandom.Mix(((ulong)leg << 32) + (ulong)VertexId.Of(c, syndrome == 0 ? 1 : point + 2));
}
