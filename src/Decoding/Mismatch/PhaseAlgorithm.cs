namespace ActorDecoder.Decoding;

/// <summary>The three parts of Algorithm 3, for one rule of flipping.</summary>
internal sealed class PhaseAlgorithm(FlipRule flip) : ITannerDecoder
{
    public IBatchDecoder OverArrays<T>(CodeLayout code, DecoderSetup setup) where T : unmanaged, IBinaryInteger<T> =>
        new PhaseDecoder<T>(code, setup.Errors.Single(), flip, setup.Options.PhaseOrder);

    public Func<VertexClass, IVertexProgram> Vertices<T>(LocalStructure local, DecoderSetup setup)
        where T : unmanaged, IBinaryInteger<T>
    {
        var (errors, order) = (setup.Errors.Single(), setup.Options.PhaseOrder);
        var tools = VertexTools<T>.For(local, errors, flip);
        return c => new PhaseVertex<T>(tools, errors, c, order);
    }

    public IEnumerable<StepPlan> Schedule<T>(CodeLayout code, DecodeJob job) where T : unmanaged, IBinaryInteger<T> =>
        new PhaseSchedule(code, job).Steps();
}
