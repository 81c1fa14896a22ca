namespace ActorDecoder.Actors;

/// <summary>The options of the .NET runtime that suit a worker. The runtime reads them only as a process starts.</summary>
internal static class WorkerRuntime
{
    private const long MostYoungBytes = 256L << 20, LargeObjectBytes = 1L << 20;

    /// <summary>The environment variables that set them. A value that the user has set should stand.</summary>
    /// <param name="siblings">How many workers share this machine's memory.</param>
    public static Dictionary<string, string> Variables(int siblings) => new()
    {
        // Mail is short-lived, and with room for more of it the collector stops the actors less often.
        ["DOTNET_GCgen0size"] = $"{Math.Min(MostYoungBytes, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 16 / siblings):X}",

        // Larger arrays count towards full collections, which take seconds among a million actors.
        ["DOTNET_GCLOHThreshold"] = $"{LargeObjectBytes:X}",

        // Or each worker that is killed would leave the runtime's sockets behind in the temporary folder.
        ["DOTNET_EnableDiagnostics"] = "0",
    };
}
