namespace ActorDecoder.Decoding;

/// <summary>
/// The table of decoders. Each has a form over arrays for the direct engine, and a form in messages for the others:
/// a program for the vertices and a schedule for the coordinator. Both forms call the same local rules.
/// </summary>
internal static class Decoders
{
    /// <summary>Refuses a decoder that cannot run on this code.</summary>
    public static void Check(CodeLayout code, DecoderOptions options)
    {
        if (options.Decoder == DecoderKind.Soft)
            SoftSetup.Check(code, options);
        if (options.Decoder == DecoderKind.BpOsd)
            BpOsdDecoder.Check(code);
    }

    public static IBatchDecoder Direct(CodeLayout code, DecodeJob job) => code.Local.IsWide ? Direct<UInt128>(code, job) : Direct<ulong>(code, job);

    public static VertexFactory Vertices(LocalStructure local, VertexSpec spec) =>
        local.IsWide ? Vertices<UInt128>(local, spec) : Vertices<ulong>(local, spec);

    public static IEnumerable<StepPlan> Schedule(CodeLayout code, DecodeJob job)
    {
        if (code.Local.Construction == Construction.LiftedProduct)
            return code.Local.IsWide ? LiftedSchedule.Steps<UInt128>(code, job) : LiftedSchedule.Steps<ulong>(code, job);
        return job.Options.Decoder switch
        {
            DecoderKind.Soft => new SoftSchedule(code, job).Steps(),
            DecoderKind.Sequential => new SequentialSchedule(code, job).Steps(),
            _ => PhaseSchedule.Steps(code, job),
        };
    }

    private static IBatchDecoder Direct<T>(CodeLayout code, DecodeJob job) where T : unmanaged, IBinaryInteger<T>
    {
        if (job.Options.Decoder == DecoderKind.BpOsd)
            return new BpOsdDecoder(code, job.Options, job.Batches[0].Errors);
        if (code.Local.Construction == Construction.LiftedProduct)
            return new LiftedDecoder<T>(Reduction<T>.Of(code), Direct<T>(Reduction<T>.Of(code).Tanner, job));
        return job.Options.Decoder switch
        {
            DecoderKind.Soft => new SoftDecoder(code, job.Options, job.Errors),
            DecoderKind.Sequential => new SequentialDecoder<T>(code, job.Batches[0].Errors, job.Options),
            _ => new PhaseDecoder<T>(code, job.Batches[0].Errors, job.Options),
        };
    }

    private static VertexFactory Vertices<T>(LocalStructure local, VertexSpec spec) where T : unmanaged, IBinaryInteger<T>
    {
        if (local.Construction == Construction.LiftedProduct)
        {
            var (tanner, rules) = (Vertices<T>(local.AsTanner(), spec), BlockRule<T>.ForClasses(local));
            var mails = new PerThread<LineMail<T>>(() => new(local.DegreeA, local.DegreeB));
            return c => new LiftedVertex<T>(tanner(c), rules[(int)c], mails);
        }
        if (spec.Decoder == DecoderKind.Soft)
            return SoftVertex.Factory(local, spec.Errors);

        var errors = spec.Errors ?? throw new ArgumentException("the paper's decoders take one type of error at a time", nameof(spec));
        var tools = VertexTools<T>.For(local, errors, spec);
        return spec.Decoder == DecoderKind.Sequential
            ? c => new SequentialVertex<T>(tools, errors, c)
            : c => new PhaseVertex<T>(tools, errors, c, spec.PhaseOrder);
    }
}
