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

    /// <summary>The stalled shots whose last estimate undoes the error all the same.</summary>
    StalledButRight,

    /// <summary>The messages on edges that are neither A- nor B-edges.</summary>
    OtherMessages,
}

/// <summary>Sums over some shots.</summary>
internal struct Totals
{
    private const int Kinds = (int)Count.OtherMessages + 1;

    private Counts counts;

    public long Shots { get; set; }

    public double Seconds { get; set; }

    public readonly long Errors => this[Count.Stalled] + this[Count.Logical] + this[Count.Undetermined];

    /// <summary>The edge messages of all kinds.</summary>
    public readonly long Messages => this[Count.AMessages] + this[Count.BMessages] + this[Count.OtherMessages];

    public long this[Count count]
    {
        readonly get => counts[(int)count];
        set => counts[(int)count] = value;
    }

    /// <summary>Reads what <see cref="Write"/> wrote.</summary>
    public static Totals Read(WireReader reader)
    {
        var totals = new Totals { Shots = reader.Long() };
        for (int i = 0; i < Kinds; i++)
            totals.counts[i] = reader.Long();
        return totals;
    }

    /// <summary>Writes the shots and the counts. Time is taken where the totals are saved, and does not travel.</summary>
    public readonly void Write(WireWriter writer)
    {
        writer.Number(Shots);
        for (int i = 0; i < Kinds; i++)
            writer.Number(counts[i]);
    }

    public void Add(in Totals other)
    {
        Shots += other.Shots;
        Seconds += other.Seconds;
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
        counts[(int)Count.OtherMessages] += outcome.Messages.Third;
        counts[(int)Count.Bits] += outcome.Bits;
        counts[(int)Count.Hops] += outcome.Hops;
    }

    public void AddFailure(Verdict verdict)
    {
        var count = verdict switch
        {
            Verdict.Stalled => Count.Stalled,
            Verdict.Logical => Count.Logical,
            _ => Count.Undetermined,
        };
        this[count]++;
    }

    public void AddResidual(int weight, Verdict verdict)
    {
        this[Count.ResidualWeight] += weight;
        if (verdict != Verdict.Success)
            this[Count.FailedResidualWeight] += weight;
    }

    public void AddOverhead(Overhead overhead)
    {
        this[Count.ControlMessages] += overhead.ControlMessages;
        this[Count.Envelopes] += overhead.Envelopes;
        this[Count.EnvelopeBytes] += overhead.EnvelopeBytes;
    }

    /// <summary>Sets the overhead, which no single shot causes, to these shots' share of that of a larger set.</summary>
    public void ShareOverheadOf(in Totals all)
    {
        foreach (var count in (ReadOnlySpan<Count>)[Count.ControlMessages, Count.Envelopes, Count.EnvelopeBytes])
            this[count] = (long)((Int128)all[count] * Shots / all.Shots);
    }

    [InlineArray(Kinds)]
    private struct Counts
    {
        private long first;
    }
}
