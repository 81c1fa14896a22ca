namespace ActorDecoder.Decoding;

/// <summary>The soft decoder on a detector error model. docs/soft-models.md gives the method.</summary>
internal static class ModelSoft
{
    public static IBatchDecoder OverArrays(DetectorErrorModel model, DecoderOptions options) =>
        new ModelSoftArrays(ModelLayout.Of(model), new SearchRules(options));

    public static IMessageForm InMessages(DetectorErrorModel model, DecoderOptions options) =>
        new ModelSoftMessages(ModelLayout.Of(model), new SearchRules(options));

    /// <summary>
    /// Only a bounded number of shots is in flight, so a further shot costs little more than its bits. A batch should be
    /// large, since its last hard shots have the messages to themselves.
    /// </summary>
    public static ShotMemory MemoryOnActors(long bitsPerShot) =>
        new(BytesPerShot: 100 + (bitsPerShot / 4.0), MostShots: 4096, ShotsAlwaysAllowed: 1);
}
