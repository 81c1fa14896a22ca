namespace ActorDecoder.Decoding;

/// <summary>A decoder over plain arrays, for one code, one set of options and one thread at a time.</summary>
internal interface IBatchDecoder
{
    /// <summary>Fills in the job's corrections and outcomes, which arrive zeroed.</summary>
    void Decode(DecodeJob job, CancellationToken cancel);
}
