using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ActorDecoder.Decoding;

/// <summary>One shot's <see cref="Tally"/> values in one step, summed over the vertices.</summary>
internal record struct TallySum(int Shot, int Rows, int Columns, int Before, int After, int Flips);

/// <summary>All that the coordinator hears in one step. The lists are in no particular order.</summary>
/// <param name="Woken">The vertices that woke.</param>
/// <param name="Sums">One entry for each shot that some vertex counted.</param>
/// <param name="Estimates">The vertices' <see cref="Outbox.Estimates"/>.</param>
/// <param name="Notes">The vertices' <see cref="Outbox.Note"/>.</param>
/// <param name="Tallies">Each vertex's own <see cref="Tally"/> values if the job has an observer, else empty.</param>
internal sealed record StepReport(
    int Woken, TallySum[] Sums, IReadOnlyList<Parcel> Estimates, IReadOnlyList<Parcel> Notes, IReadOnlyList<Parcel> Tallies);

/// <summary>Gathers the replies of one step, or the reports of several nodes, into one report.</summary>
internal sealed class ReportBuilder
{
    // For each shot, a lane for each byte of a Tally.
    private Vector256<int>[] sums = [];
    private readonly ulong[] counted = new ulong[ShotBatch.MaxShots / 64];
    private int woken;
    private List<Parcel> estimates = [], notes = [], tallies = [];

    public void Add(int vertex, in VertexReply reply, bool detailed)
    {
        woken++;
        Sum(reply.Tallies.As<ulong>());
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
        foreach (var (shot, rows, columns, before, after, flips) in part.Sums)
            SumOf(shot) += Vector256.Create(0, 0, rows, columns, before, after, flips, 0);
        estimates.AddRange(part.Estimates);
        notes.AddRange(part.Notes);
        tallies.AddRange(part.Tallies);
    }

    /// <summary>Hands over the report, and starts an empty one.</summary>
    public StepReport Build()
    {
        var shots = counted.AsSpan(0, (sums.Length + 63) / 64);
        var listed = new TallySum[Bits.Weight(shots)];
        int count = 0;
        foreach (int shot in Bits.Support(shots))
        {
            ref var sum = ref sums[shot];
            listed[count++] = new(shot, sum[2], sum[3], sum[4], sum[5], sum[6]);
            sum = default;
        }
        shots.Clear();

        var report = new StepReport(woken, listed, estimates, notes, tallies);
        (woken, estimates, notes, tallies) = (0, [], [], []);
        return report;
    }

    private void Sum(ReadOnlySpan<ulong> packed)
    {
        foreach (ulong tally in packed)
        {
            var shorts = Vector128.WidenLower(Vector128.CreateScalar(tally).AsByte());
            SumOf((ushort)tally) += Vector256.WidenLower(shorts.ToVector256Unsafe()).AsInt32();
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref Vector256<int> SumOf(int shot)
    {
        counted[shot >> 6] |= 1UL << shot;
        if (shot >= sums.Length)
            Array.Resize(ref sums, (int)BitOperations.RoundUpToPowerOf2((uint)shot + 1));
        return ref sums[shot];
    }
}
