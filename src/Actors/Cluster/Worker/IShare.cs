namespace ActorDecoder.Actors;

/// <summary>A worker's actors for one way of spreading. Disposing it stops them, which can take seconds.</summary>
internal interface IShare : IAsyncDisposable
{
    void Receive(WireMessage message);
}

internal static class Shares
{
    public static void CheckRoom(int vertices) => ActorTree.CheckRoom(vertices, "spread the vertices over more workers");

    /// <summary>What to tell the coordinator of a fault, or of running out of memory.</summary>
    public static WorkFailed Failure(Exception cause) => new(
        cause.GetBaseException() is OutOfMemoryException ? "out of memory; try more workers or a smaller batch" : cause.Message);
}
