using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ActorDecoder.Messaging;

/// <summary>Gathers the replies of one step, or the reports of several nodes, into one report.</summary>
internal sealed class ReportBuilder
{
    // For each shot, its Tally<int> as a vector, so that one addition takes in a whole tally.
    private Vector256<int>[] sums = [];

    // Used again for each report: a large batch would otherwise fill the large object heap at every step.
    private Tally<int>[] listed = [];
    private readonly ulong[] counted = new ulong[Limits.BatchShots / 64];
    private int woken;
    private List<Parcel> corrections = [], answers = [], tallies = [];

    /// <param name="vertex">The vertex that acted.</param>
    /// <param name="reply">Its reply.</param>
    /// <param name="detailed">Whether to keep its own tallies beside the sums.</param>
    public void Add(int vertex, in VertexReply reply, bool detailed)
    {
        woken++;
        foreach (ref readonly var tally in reply.Tallies.As<Tally<ushort>>())
        {
            var counts = Unsafe.BitCast<Tally<ushort>, Vector128<ushort>>(tally);
            SumOf(tally.Shot) += Vector256.WidenLower(counts.ToVector256Unsafe()).AsInt32();
        }
        if (reply.Corrections.Count > 0)
            corrections.Add(new(vertex, reply.Corrections));
        if (reply.Answers.Count > 0)
            answers.Add(new(vertex, reply.Answers));
        if (detailed && reply.Tallies.Count > 0)
            tallies.Add(new(vertex, reply.Tallies));
    }

    public void Add(StepReport part)
    {
        woken += part.Woken;
        foreach (var sum in part.Sums)
            SumOf(sum.Shot) += Unsafe.BitCast<Tally<int>, Vector256<int>>(sum);
        corrections.AddRange(part.Corrections);
        answers.AddRange(part.Answers);
        tallies.AddRange(part.Tallies);
    }

    /// <summary>Hands over the report, and starts an empty one.</summary>
    public StepReport Build()
    {
        var shots = counted.AsSpan(0, Bits.WordsFor(sums.Length));
        if (listed.Length < sums.Length)
            listed = new Tally<int>[sums.Length];
        int count = 0;
        foreach (int shot in Bits.Support(shots))
        {
            // The shot's number was added up with the counts, and is put right here.
            listed[count++] = Unsafe.BitCast<Vector256<int>, Tally<int>>(sums[shot]) with { Shot = shot };
            sums[shot] = default;
        }
        shots.Clear();

        var report = new StepReport(woken, new(listed, 0, count), corrections, answers, tallies);
        (woken, corrections, answers, tallies) = (0, [], [], []);
        return report;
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
