namespace ActorDecoder;

/// <summary>A run failed for a cause other than its input: a vertex threw, or the cluster was lost.</summary>
/// <param name="message">What failed, and why.</param>
/// <param name="innerException">The original failure, if it happened in this process.</param>
public sealed class EngineException(string message, Exception? innerException = null) : Exception(message, innerException);
