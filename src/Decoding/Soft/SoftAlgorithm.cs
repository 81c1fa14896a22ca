namespace ActorDecoder.Decoding;

/// <summary>The three parts of the soft decoder on a Tanner code with perfect syndromes.</summary>
internal sealed class SoftAlgorithm : ITannerDecoder
{
    public IBatchDecoder OverArrays<T>(CodeLayout code, DecoderSetup setup) where T : unmanaged, IBinaryInteger<T> =>
        new SoftDecoder(code, setup.Options, setup.Errors);

    public Func<VertexClass, IVertexProgram> Vertices<T>(LocalStructure local, DecoderSetup setup)
        where T : unmanaged, IBinaryInteger<T> => SoftVertex.Factory(local, setup.Errors);

    public IEnumerable<StepPlan> Schedule<T>(CodeLayout code, DecodeJob job) where T : unmanaged, IBinaryInteger<T> =>
        new SoftSchedule(code, job).Steps();
}
