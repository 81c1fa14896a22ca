namespace ActorDecoder.Decoding;

/// <summary>
/// The steering counts of the decoders that flip: the weight of the mismatch before a step and after it. Each vertex counts
/// its own view. The views of one class hold every square once, so their sum is |Z|.
/// </summary>
internal readonly record struct MismatchWeights(int Before, int After)
{
    public static MismatchWeights Of(SteeringCounts<int> sum) => new(sum.First, sum.Second);

    public SteeringCounts<ushort> ToSteering() => new((ushort)Before, (ushort)After);
}
