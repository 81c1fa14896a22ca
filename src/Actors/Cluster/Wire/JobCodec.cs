namespace ActorDecoder.Actors;

/// <summary>The binary form of whole jobs and their results.</summary>
internal static class JobCodec
{
    private const int ErrorTypes = 2;

    public static void Write(WireWriter writer, UseOptions use)
    {
        var options = use.Options;
        writer.Number((int)options.Decoder);
        writer.Raw(options.Epsilon);
        writer.Number(options.MaxRounds ?? 0);
        writer.Number((int)options.PhaseOrder);
        writer.Number((int)options.Finish);
        writer.Flag(options.Priors is not null);
        if (options.Priors is not { } priors)
            return;
        writer.Flag(priors.Qubits is not null);
        if (priors.Qubits is { } qubits)
            writer.Number(qubits);
        for (int qubit = 0; qubit < (priors.Qubits ?? 1); qubit++)
            writer.Raw<double>([priors[qubit].X, priors[qubit].Y, priors[qubit].Z]);
    }

    public static UseOptions ReadOptions(WireReader r) => new(new DecoderOptions
    {
        Decoder = r.Choice<DecoderKind>(),
        Epsilon = r.Raw<double>(),
        MaxRounds = r.Int() is > 0 and var rounds ? rounds : null,
        PhaseOrder = r.Choice<PhaseOrder>(),
        Finish = r.Choice<Finish>(),
        Priors = r.Flag() ? ReadPriors(r) : null,
    });

    public static void Write(WireWriter writer, DecodeShots job)
    {
        writer.Number(job.Job);
        writer.Number(job.Shots);
        writer.Flag(job.KeepMismatch);
        writer.List(job.Batches, (w, batch) =>
        {
            w.Number((int)batch.Errors);
            w.Array<ulong>(batch.Syndromes);
        });
    }

    public static DecodeShots ReadShots(WireReader reader) =>
        new(reader.Long(), reader.Int(ShotBatch.MaxShots), reader.Flag(),
            reader.List(ErrorTypes, r => (r.Choice<ErrorType>(), r.Array<ulong>())));

    public static void Write(WireWriter writer, ShotsDone done)
    {
        writer.Number(done.Job);
        writer.Number(done.ControlMessages);
        writer.List(done.Batches, (w, batch) =>
        {
            w.Array<ulong>(batch.Corrections);
            w.List(batch.Outcomes, WriteOutcome);
            w.List(batch.Mismatch, (each, weights) => each.Array<int>(weights));
        });
    }

    public static ShotsDone ReadDone(WireReader r) => new(r.Long(), r.Long(), r.List(ErrorTypes, ReadResults));

    private static BatchResults ReadResults(WireReader r) =>
        new(r.Array<ulong>(), r.List(ShotBatch.MaxShots, ReadOutcome), r.List(ShotBatch.MaxShots, each => each.Array<int>()));

    private static void WriteOutcome(WireWriter writer, Outcome o)
    {
        ReadOnlySpan<long> values =
            [(int)o.Status, (int)o.Stage, o.Rounds, o.Flips, o.Hops, o.AMessages, o.BMessages, o.Bits, o.Relayed];
        foreach (long value in values)
            writer.Number(value);
    }

    private static Outcome ReadOutcome(WireReader r) => new()
    {
        Status = r.Choice<DecodeStatus>(),
        Stage = r.Choice<DecodeStage>(),
        Rounds = r.Int(),
        Flips = r.Int(),
        Hops = r.Int(),
        AMessages = r.Long(),
        BMessages = r.Long(),
        Bits = r.Long(),
        Relayed = r.Long(),
    };

    private static Priors ReadPriors(WireReader r) =>
        r.Flag()
            ? Priors.PerQubit([.. Enumerable.Range(0, r.Count(3 * sizeof(double)))
                .Select(_ => (r.Raw<double>(), r.Raw<double>(), r.Raw<double>()))])
            : Priors.Uniform(r.Raw<double>(), r.Raw<double>(), r.Raw<double>());
}
