namespace ActorDecoder.Decoding;

/// <summary>How a vertex bends its beliefs in one leg. Each square draws its own numbers from the seed.</summary>
/// <param name="Memory">The middle of the range of memory weights.</param>
/// <param name="Spread">The width of that range.</param>
/// <param name="Jitter">The width of the range of factors on the prior, around 1.</param>
/// <param name="Damping">The share of its old ratio that a vertex keeps.</param>
internal readonly record struct Temper(float Memory, float Spread, float Jitter, float Damping);

/// <summary>A shot runs in legs, each a few rounds with one draw of weights. These numbers were tuned together; see docs/soft.md.</summary>
/// <param name="FirstRounds">The rounds of the first leg.</param>
/// <param name="LaterRounds">The rounds of each later leg.</param>
/// <param name="Count">The most legs.</param>
/// <param name="PerStart">After this many legs, the vertices forget all that was said.</param>
/// <param name="TrustedRounds">A solution found within this many rounds ends the shot.</param>
/// <param name="OsdAfterEach">Whether the finish follows every leg that finds no solution, and not only the last.</param>
internal sealed record Legs(int FirstRounds, int LaterRounds, int Count, int PerStart, int TrustedRounds, bool OsdAfterEach)
{
    /// <summary>The votes of a solution that the vertices found, those of one from OSD, and those that end a shot.</summary>
    public const int LocalVotes = 4, OsdVotes = 1, Quorum = 12;

    private static readonly Temper Opening = new(Memory: 0, Spread: 0, Jitter: 0, Damping: 0);
    private static readonly Temper Restart = new(Memory: 0.07f, Spread: 0.5f, Jitter: 0.7f, Damping: 0.12f);

    /// <summary>
    /// On a large code a solution is hardly ever wrong, and starting again would throw away the part that is settled.
    /// </summary>
    public static Legs For(int qubits) => qubits <= Limits.AutomaticOsdQubits
        ? new(FirstRounds: 8, LaterRounds: 8, Count: Math.Min(200, 120_000 / qubits), PerStart: 4, TrustedRounds: 3, OsdAfterEach: true)
        : new(FirstRounds: 100, LaterRounds: 10, Count: 16, PerStart: int.MaxValue, TrustedRounds: int.MaxValue, OsdAfterEach: false);

    public static ref readonly Temper TemperOf(int leg) => ref leg == 0 ? ref Opening : ref Restart;

    /// <summary>A vertex with no syndrome was never told its point, since that would wake it, and draws as all such vertices do.</summary>
    public static uint Seed(int leg, VertexClass c, int point, uint syndrome) =>
        (uint)SeededRandom.Mix(((ulong)leg << 32) + (ulong)VertexId.Of(c, syndrome == 0 ? 1 : point + 2));
}
