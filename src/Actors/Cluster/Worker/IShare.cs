namespace ActorDecoder.Actors;

/// <summary>A worker's actors for one way of spreading. Disposing it stops them, which can take seconds.</summary>
internal interface IShare : IAsyncDisposable
{
    void Receive(WireMessage message);
}

internal static class Shares
{
    // Less than any actor takes, so that no share is refused that would have fitted.
    private const long LeastBytesPerVertex = 1500;

    /// <summary>Refuses a share that cannot fit. The collector would struggle for minutes before it gave up.</summary>
    public static void CheckRoom(int vertices)
    {
        long needed = vertices * LeastBytesPerVertex, room = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes;
        if (needed > room)
        {
            throw new EngineException($"its {vertices:N0} vertices need more than {needed >> 20:N0} MiB, "
                + $"but it has {room >> 20:N0} MiB; spread the vertices over more workers");
        }
    }

    /// <summary>What to tell the coordinator of a fault, or of running out of memory.</summary>
    public static WorkFailed Failure(Exception cause) => new(
        cause.GetBaseException() is OutOfMemoryException ? "out of memory; try more workers or a smaller batch" : cause.Message);
}
