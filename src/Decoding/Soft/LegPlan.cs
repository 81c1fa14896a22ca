namespace ActorDecoder.Decoding;

/// <summary>How many legs a shot may run, and how long they are. These numbers were tuned together; see docs/soft.md.</summary>
/// <param name="FirstRounds">The most rounds of the first leg.</param>
/// <param name="LaterRounds">The most rounds of each later leg.</param>
/// <param name="Count">The most legs.</param>
/// <param name="PerStart">After this many legs without a solution, the vertices forget their beliefs.</param>
/// <param name="TrustedRounds">A solution found within this many rounds ends the shot.</param>
/// <param name="OsdAfterEach">Whether the finish follows every leg that finds no solution, and not only the last.</param>
internal sealed record LegPlan(int FirstRounds, int LaterRounds, int Count, int PerStart, int TrustedRounds, bool OsdAfterEach)
{
    /// <summary>The votes of a solution that the vertices found, those of one from OSD, and those that end a shot.</summary>
    public const int LocalVotes = 4, OsdVotes = 1, Quorum = 12;

    public static LegPlan For(int qubits)
    {
        if (qubits <= Limits.AutomaticOsdQubits)
        {
            int count = Math.Min(200, 120_000 / qubits);
            return new(FirstRounds: 8, LaterRounds: 8, count, PerStart: 4, TrustedRounds: 3, OsdAfterEach: true);
        }

        // On a large code a solution is hardly ever wrong, and starting again would throw away the part that is settled.
        const int Unlimited = int.MaxValue;
        return new(FirstRounds: 100, LaterRounds: 10, Count: 16, Unlimited, TrustedRounds: Unlimited, OsdAfterEach: false);
    }
}
