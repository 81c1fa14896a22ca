namespace ActorDecoder.Decoding;

/// <summary>One shot's <see cref="Tally"/> values in one step, summed over the vertices.</summary>
internal record struct TallySum(int Shot, int Rows, int Columns, int Before, int After, int Flips);

/// <summary>All that the coordinator hears in one step. The lists are in no particular order.</summary>
/// <param name="Woken">The vertices that woke.</param>
/// <param name="Sums">One entry for each shot that some vertex counted.</param>
/// <param name="Estimates">The vertices' <see cref="Outbox.Estimates"/>.</param>
/// <param name="Notes">The vertices' <see cref="Outbox.Note"/>.</param>
/// <param name="Tallies">Each vertex's own <see cref="Tally"/> values if the job has an observer, else empty.</param>
internal sealed record StepReport(int Woken, TallySum[] Sums, IReadOnlyList<Parcel> Estimates, IReadOnlyList<Parcel> Notes, IReadOnlyList<Parcel> Tallies);

/// <summary>Gathers the replies of one step, or the reports of several nodes, into one report.</summary>
internal sealed class ReportBuilder
{
    private TallySum[] sums = [];
    private int[] placeOfShot = [];
    private int woken, counted;
    private List<Parcel> estimates = [], notes = [], tallies = [];

    public void Add(int vertex, in VertexReply reply, bool detailed)
    {
        woken++;
        foreach (ref readonly var tally in reply.Tallies.As<Tally>())
            Add(tally.Shot, tally.Rows, tally.Columns, tally.Before, tally.After, tally.Flips);
        if (reply.Estimates.Count > 0)
            estimates.Add(new(vertex, reply.Estimates));
        if (reply.Note.Count > 0)
            notes.Add(new(vertex, reply.Note));
        if (detailed && reply.Tallies.Count > 0)
            tallies.Add(new(vertex, reply.Tallies));
    }

    public void Add(StepReport part)
    {
        woken += part.Woken;
        foreach (var sum in part.Sums)
            Add(sum.Shot, sum.Rows, sum.Columns, sum.Before, sum.After, sum.Flips);
        estimates.AddRange(part.Estimates);
        notes.AddRange(part.Notes);
        tallies.AddRange(part.Tallies);
    }

    /// <summary>Hands over the report, and starts an empty one.</summary>
    public StepReport Build()
    {
        var report = new StepReport(woken, sums[..counted], estimates, notes, tallies);
        foreach (var sum in report.Sums)
            placeOfShot[sum.Shot] = 0;
        (woken, counted, estimates, notes, tallies) = (0, 0, [], [], []);
        return report;
    }

    [System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.AggressiveInlining)]
    private void Add(int shot, int rows, int columns, int before, int after, int flips)
    {
        if ((uint)shot >= (uint)placeOfShot.Length || placeOfShot[shot] == 0)
            Open(shot);
        ref var sum = ref sums[placeOfShot[shot] - 1];
        sum.Rows += rows;
        sum.Columns += columns;
        sum.Before += before;
        sum.After += after;
        sum.Flips += flips;
    }

    private void Open(int shot)
    {
        if (shot >= placeOfShot.Length)
        {
            Array.Resize(ref placeOfShot, (int)BitOperations.RoundUpToPowerOf2((uint)shot + 1));
            Array.Resize(ref sums, placeOfShot.Length);
        }
        sums[counted] = new TallySum { Shot = shot };
        placeOfShot[shot] = ++counted;
    }
}
