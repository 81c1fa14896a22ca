namespace ActorDecoder.Decoding;

/// <summary>
/// Keeps enough attempts of a job's shots running to fill the lanes, or to share the cost of a step. A shot holds no beliefs
/// between two waves, so it can wait there for room, and its result does not depend on the other shots.
/// <para>
/// A form calls <see cref="BeginRound"/>, and then for each phase has the vertices speak and calls <see cref="EndPhase"/>.
/// It fills in what the <see cref="Ended"/> attempts want, and calls <see cref="EndLegs"/>.
/// </para>
/// </summary>
/// <param name="setup">The decoder.</param>
/// <param name="room">No wave starts while this many attempts run.</param>
internal sealed class SoftSearch(SoftSetup setup, int room)
{
    private readonly Stack<Attempt> idleAttempts = [];
    private readonly Stack<SoftShot> idleShots = [];
    private readonly List<SoftShot> shots = [];
    private DecodeJob job = null!;
    private int nextShot;

    /// <summary>This round's attempts, those of one shot together. Some may have stopped since it began.</summary>
    public List<Attempt> Attempts { get; } = [];

    /// <summary>Those whose leg has ended with the last phase.</summary>
    public List<Attempt> Ended { get; } = [];

    public void Start(DecodeJob job) => (this.job, nextShot) = (job, 0);

    /// <summary>Starts a round, with new waves where there is room. False if every shot is done.</summary>
    public bool BeginRound()
    {
        DropStopped();
        foreach (var shot in shots)
        {
            if (!shot.IsRunning && Attempts.Count < room)
                Attempts.AddRange(shot.StartWave(idleAttempts));
        }
        while (Attempts.Count < room && nextShot < job.Count)
            Admit(nextShot++);
        foreach (var shot in shots)
        {
            if (shot.IsRunning)
                shot.BeginRound();
        }
        return Attempts.Count > 0;
    }

    /// <param name="phase">The phase's place in the round.</param>
    /// <param name="sums">The misses of each of the <see cref="Attempts"/>. They are cleared.</param>
    public void EndPhase(int phase, Span<Misses> sums)
    {
        Ended.Clear();
        bool endsRound = phase == setup.Phases.Length - 1;
        for (int i = 0; i < Attempts.Count; i++)
        {
            var attempt = Attempts[i];
            if (attempt.IsRunning && attempt.Shot.EndPhase(attempt, sums[i], endsRound))
                Ended.Add(attempt);
            sums[i] = default;
        }
    }

    public void EndLegs()
    {
        foreach (var attempt in Ended)
        {
            // An earlier attempt of its wave may just have settled the shot.
            if (attempt.IsRunning)
                attempt.Shot.EndLeg(attempt);
            attempt.Decisions.Clear();
        }
    }

    private void Admit(int number)
    {
        var shot = idleShots.TryPop(out var idle) ? idle : new SoftShot(setup);
        shot.Start(job, number);
        if (shot.IsDone)
        {
            idleShots.Push(shot);
            return;
        }
        shots.Add(shot);
        Attempts.Add(shot.StartWave(idleAttempts)[0]);
    }

    private void DropStopped()
    {
        int kept = 0;
        for (int i = 0; i < Attempts.Count; i++)
        {
            var attempt = Attempts[i];
            attempt.IsNew = false;
            if (attempt.IsRunning)
                Attempts[kept++] = attempt;
            else
                idleAttempts.Push(attempt);
        }
        Attempts.RemoveRange(kept, Attempts.Count - kept);

        kept = 0;
        for (int i = 0; i < shots.Count; i++)
        {
            if (shots[i].IsDone)
                idleShots.Push(shots[i]);
            else
                shots[kept++] = shots[i];
        }
        shots.RemoveRange(kept, shots.Count - kept);
    }
}
