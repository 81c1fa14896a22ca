namespace ActorDecoder.Decoding;

/// <summary>
/// The coordinator's record of <see cref="Places"/>. It gives each new attempt the lowest free one, which keeps the blocks
/// full, and adds an attempt's messages to those of its shot when it has stopped.
/// </summary>
internal sealed class PlaceTable
{
    private readonly DecodeJob job;
    private readonly Attempt?[] attempts;
    private readonly int[] hopsBefore;
    private readonly ulong[] free;
    private readonly List<int> freedLastRound = [];

    /// <param name="job">The job.</param>
    /// <param name="mostRunning">The most attempts of a round.</param>
    public PlaceTable(DecodeJob job, int mostRunning)
    {
        // Those that stop in one round hold their places throughout the next.
        int places = 2 * mostRunning;
        this.job = job;
        (attempts, hopsBefore) = (new Attempt?[places], new int[places]);
        free = Bits.Of(places, Enumerable.Range(0, places));
        var counts = new ShotBatch(syndromeBits: 0, correctionBits: 0, job.Batches[0].Errors, places, keepMismatch: false);
        Counting = job with { Batches = [counts], Count = places };
    }

    /// <summary>The job that the steps count their messages in. It has a place where the real one has a shot.</summary>
    public DecodeJob Counting { get; }

    public Attempt this[int place] => attempts[place]!;

    public void BeginRound(List<Attempt> running)
    {
        int word = 0;
        foreach (var attempt in running)
        {
            if (!attempt.IsNew)
                continue;
            while (free[word] == 0)
                word++;
            int place = attempt.Place = (word << 6) + Word.Lowest(free[word]);
            Bits.Flip(free, place);
            attempts[place] = attempt;
            hopsBefore[place] = job.Batches[0].Outcomes[attempt.Shot.Number].Hops;
        }
    }

    public void EndRound(List<Attempt> ofRound)
    {
        foreach (int place in freedLastRound)
            Bits.Flip(free, place);
        freedLastRound.Clear();
        foreach (var attempt in ofRound)
        {
            if (attempt.IsRunning)
                continue;
            AddCounts(attempt.Place, ref job.Batches[0].Outcomes[attempt.Shot.Number]);
            freedLastRound.Add(attempt.Place);
        }
    }

    /// <summary>The messages of a wave's attempts add up, but they take their hops side by side.</summary>
    private void AddCounts(int place, ref Outcome shot)
    {
        ref var counts = ref Counting.Batches[0].Outcomes[place];
        shot.Messages += counts.Messages;
        shot.Bits += counts.Bits;
        shot.Relayed += counts.Relayed;
        shot.Hops = Math.Max(shot.Hops, hopsBefore[place] + counts.Hops);
        counts = default;
    }
}
