namespace ActorDecoder.Decoding;

/// <summary>The three parts of the soft decoder on a Tanner code with perfect syndromes.</summary>
internal sealed class SoftAlgorithm : ITannerDecoder
{
    /// <summary>
    /// On a small code only a bounded number of attempts run at once, so a shot costs little more than its own bits, and a
    /// large batch keeps the steps full while its hard shots end. On a large code each shot has beliefs at all four corners.
    /// </summary>
    public static ShotMemory MemoryOnActors(CodeLayout code)
    {
        int alwaysAllowed = Limits.SoftBatchQubits / code.Qubits;
        return code.Qubits <= Limits.AutomaticOsdQubits
            ? new(BytesPerShot: 16.0 * code.Qubits, MostShots: 8192, alwaysAllowed)
            : new(BytesPerShot: 128.0 * code.Qubits, MostShots: 512, alwaysAllowed);
    }

    public IBatchDecoder OverArrays<T>(CodeLayout code, DecoderSetup setup) where T : unmanaged, IBinaryInteger<T> =>
        new SoftDecoder(code, setup.Options, setup.Errors);

    public Func<VertexClass, IVertexProgram> Vertices<T>(LocalStructure local, DecoderSetup setup)
        where T : unmanaged, IBinaryInteger<T> => SoftVertex.Factory(local, setup);

    public IEnumerable<StepPlan> Schedule<T>(CodeLayout code, DecodeJob job) where T : unmanaged, IBinaryInteger<T> =>
        new SoftSchedule(code, job).Steps();
}
