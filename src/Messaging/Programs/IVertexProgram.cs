namespace ActorDecoder.Messaging;

/// <summary>
/// One vertex's part in decoding one batch. It is made with its own view when the vertex first wakes in that batch.
/// All that it learns after that is in the step and in its inbox.
/// </summary>
internal interface IVertexProgram
{
    /// <summary>
    /// Runs when a neighbour wrote in the last step, when the coordinator has input for the vertex, or when the step
    /// wakes the holders of its phase. Inbox and outbox are only lent for the call.
    /// </summary>
    /// <returns>Whether the vertex is now a holder: it has something for a later step.</returns>
    bool Act(Step step, Inbox inbox, Outbox outbox);
}

/// <summary>Makes the program of a vertex. Any thread may call it.</summary>
internal delegate IVertexProgram VertexFactory(int vertex);
