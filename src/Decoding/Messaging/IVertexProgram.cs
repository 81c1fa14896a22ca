namespace ActorDecoder.Decoding;

/// <summary>
/// One vertex's part in decoding one batch. It is made when the vertex first wakes in that batch, and knows neither
/// its own number nor its neighbours': all it learns is in its inbox.
/// </summary>
internal interface IVertexProgram
{
    /// <summary>
    /// Runs when a neighbour wrote in the last step, when the coordinator has input for the vertex, or when the step
    /// wakes the holders of its class. Inbox and outbox are only lent for the call.
    /// </summary>
    /// <returns>Whether the vertex is holding: it has something for a later step.</returns>
    bool Act(Step step, Inbox inbox, Outbox outbox);
}

/// <summary>All that a node needs, beside the local codes, to make a decoder's vertex programs.</summary>
/// <param name="Decoder">The decoder.</param>
/// <param name="Epsilon">The sequential decoder's ε.</param>
/// <param name="PhaseOrder">The order of the phases.</param>
/// <param name="Errors">The one type of error, or null for both.</param>
internal sealed record VertexSpec(DecoderKind Decoder, double Epsilon, PhaseOrder PhaseOrder, ErrorType? Errors)
{
    public static VertexSpec Of(DecodeJob job) => new(job.Options.Decoder, job.Options.Epsilon, job.Options.PhaseOrder, job.Errors);
}

/// <summary>Makes the program of one vertex of a class. Any thread may call it.</summary>
internal delegate IVertexProgram VertexFactory(VertexClass c);
