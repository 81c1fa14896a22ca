namespace ActorDecoder.Messaging;

/// <summary>What a vertex tells its host after a step.</summary>
/// <param name="Edges">The edges that it wrote to, ascending.</param>
/// <param name="IsHolder">Whether it has something for a later step.</param>
/// <param name="Tallies">What it gave to <see cref="Outbox.Count"/> if the job has an observer, else empty.</param>
/// <param name="Corrections">See <see cref="Outbox.Corrections"/>.</param>
/// <param name="Answers">See <see cref="Outbox.Answers"/>.</param>
internal readonly record struct VertexReply(
    ArraySegment<uint> Edges,
    bool IsHolder,
    ArraySegment<uint> Tallies,
    ArraySegment<uint> Corrections,
    ArraySegment<uint> Answers);
