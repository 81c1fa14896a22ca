using System.Runtime.CompilerServices;

namespace ActorDecoder.Simulation;

/// <summary>What a simulation counts. A stats file has each in snake case, so the names must stay.</summary>
internal enum Count
{
    Stalled,
    Logical,
    Undetermined,
    Rounds,
    Flips,
    StageLocal,
    StageRestart,
    StageOsd,

    /// <summary>The shots whose messages were counted. A run may be resumed on an engine that counts none.</summary>
    ActorShots,
    AMessages,
    BMessages,
    Bits,
    Hops,
    ControlMessages,
    Envelopes,
    EnvelopeBytes,

    /// <summary>The stripped weight of the residual after the last noisy cycle.</summary>
    ResidualWeight,

    /// <summary>The part of <see cref="ResidualWeight"/> that belongs to shots which then failed.</summary>
    FailedResidualWeight,
}

/// <summary>Sums over some shots.</summary>
internal struct Totals
{
    private const int Kinds = (int)Count.FailedResidualWeight + 1;

    private Counts counts;

    public long Shots { get; set; }

    public double Seconds { get; set; }

    public readonly long Errors => this[Count.Stalled] + this[Count.Logical] + this[Count.Undetermined];

    public long this[Count count]
    {
        readonly get => counts[(int)count];
        set => counts[(int)count] = value;
    }

    public void Add(in Totals other)
    {
        (Shots, Seconds) = (Shots + other.Shots, Seconds + other.Seconds);
        for (int i = 0; i < Kinds; i++)
            counts[i] += other.counts[i];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddShot(in Outcome outcome)
    {
        Shots++;
        counts[(int)Count.Rounds] += outcome.Rounds;
        counts[(int)Count.Flips] += outcome.Flips;
        counts[(int)Count.StageLocal + (int)outcome.Stage]++;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddMessages(in Outcome outcome)
    {
        counts[(int)Count.ActorShots]++;
        counts[(int)Count.AMessages] += outcome.AMessages;
        counts[(int)Count.BMessages] += outcome.BMessages;
        counts[(int)Count.Bits] += outcome.Bits;
        counts[(int)Count.Hops] += outcome.Hops;
    }

    public void AddFailure(Verdict verdict) =>
        this[verdict == Verdict.Stalled ? Count.Stalled : verdict == Verdict.Logical ? Count.Logical : Count.Undetermined]++;

    /// <summary>Adds a batch's overhead, or the share of it that falls on the shots kept.</summary>
    public void AddOverhead(Overhead overhead, int kept, int batch)
    {
        this[Count.ControlMessages] += overhead.ControlMessages * kept / batch;
        this[Count.Envelopes] += overhead.Envelopes * kept / batch;
        this[Count.EnvelopeBytes] += overhead.EnvelopeBytes * kept / batch;
    }

    [InlineArray(Kinds)]
    private struct Counts
    {
        private long first;
    }
}
