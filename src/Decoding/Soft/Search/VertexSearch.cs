namespace ActorDecoder.Decoding;

/// <summary>
/// The search for a shot that is stuck or in doubt, where the coordinator only keeps time. Each attempt runs legs until it has a
/// solution, and the vertices then keep its better pieces, by <see cref="PieceChoice"/>. The search ends when enough attempts
/// have left the logical class as it was.
/// </summary>
internal sealed class VertexSearch(SoftLayout layout, SearchRules rules, Clock clock)
{
    /// <summary>
    /// An attempt gives up after some legs without progress. Once there is a solution, that is the least number, plus half of the
    /// legs that the slowest solution took.
    /// </summary>
    private const int MostIdleLegs = 200, LeastIdleLegs = 20;

    /// <summary>A shot whose attempts take more rounds than this, or can lock in, needs one more of them to agree.</summary>
    private const int RoundsOfHardAttempt = 20;

    /// <summary>Where two bases can lock in, attempts are pushed as long as they take no more rounds than this.</summary>
    private const int RoundsOfPushedAttempt = 60;

    /// <summary>After so many legs a solution is often far from the best of its class, so only agreement counts.</summary>
    private const int LegsOfLongSearch = 16;

    /// <summary>The latest stage that gave the best decisions their class.</summary>
    public DecodeStage Stage { get; set; }

    /// <summary>Goes on from a shot's first leg, until the homes hold the answer as their best faults.</summary>
    public IEnumerable<Order> Search(Action<LegSummary>? onLegEnd)
    {
        var (votes, changes, slowestLeg, hasSolution) = (0, 0, 0, false);
        while (true)
        {
            int idleLegs = hasSolution ? Math.Min(MostIdleLegs, LeastIdleLegs + (slowestLeg / 2)) : MostIdleLegs;
            while (!clock.IsSolved && clock.HasRoundsLeft && clock.LegsWithoutProgress < idleLegs)
            {
                foreach (var order in clock.NextLeg())
                    yield return order;
                onLegEnd?.Invoke(new(clock.IsSolved, RunsOsd: false));
            }
            if (clock.IsSolved)
                slowestLeg = Math.Max(slowestLeg, clock.Leg);

            var (taken, refused) = (0, 0);
            foreach (var order in clock.Attempt == 0 ? [clock.Order(Duty.Keep)] : ChoosePieces())
            {
                yield return order;
                (taken, refused) = (taken + clock.Heard.First, refused + clock.Heard.Second);
            }
            yield return clock.Order(Duty.CheckBest);
            hasSolution = clock.Heard.First == 0;

            // A solution that was shaken loose is seldom the cheapest of its class, and would lose to one of another.
            if (clock.IsSolved && clock.Leg > 0 && clock.HasRoundsLeft)
            {
                foreach (var order in clock.PlainLeg())
                    yield return order;
                onLegEnd?.Invoke(new(clock.IsSolved, RunsOsd: false));
                foreach (var order in ChoosePieces())
                {
                    yield return order;
                    taken += clock.Heard.First;
                }
                yield return clock.Order(Duty.CheckBest);
            }

            // A change starts the votes again, but from ever more, since a large model always has some spot that still gains.
            int smallVote = slowestLeg < LegsOfLongSearch ? 1 : 0;
            if (clock.Attempt == 0 || taken > 0)
                (Stage, votes) = (clock.Stage, SearchRules.FullVotes + (smallVote * changes++));
            else
                votes += refused == 0 ? SearchRules.FullVotes : smallVote;

            bool isHard = layout.CanLockIn || clock.Rounds > RoundsOfHardAttempt * (clock.Attempt + 1);
            if ((hasSolution && votes >= rules.Votes + (isHard ? SearchRules.FullVotes : 0)) || !clock.HasRoundsLeft)
                yield break;
            bool isPushed = layout.CanLockIn && clock.Rounds <= RoundsOfPushedAttempt * (clock.Attempt + 1);
            foreach (var order in clock.NextAttempt(Duty.Restart, isPushed ? AttemptKind.Pushed : AttemptKind.Usual))
                yield return order;
            onLegEnd?.Invoke(new(clock.IsSolved, RunsOsd: false));
        }
    }

    private IEnumerable<Order> ChoosePieces()
    {
        if (layout.Pairs is not null)
            yield return clock.Order(Duty.Pair);
        yield return clock.Order(Duty.Link);
        do
            yield return clock.Order(Duty.Sum);
        while (clock.Heard.AnySent);
    }
}
