namespace ActorDecoder.Runner;

/// <summary>What <c>plot</c> is asked to draw.</summary>
internal sealed record PlotOptions
{
    /// <summary>The metadata's key for the x axis, or null for the one that holds p.</summary>
    public string? XKey { get; init; }

    /// <summary>The title, or null for what all curves have in common.</summary>
    public string? Title { get; init; }

    public RateUnit Unit { get; init; }

    /// <summary>The key that holds a task's cycles, or their number for tasks that have none of the usual keys.</summary>
    public string? Cycles { get; init; }

    /// <summary>The same for a task's logical qubits.</summary>
    public string? LogicalQubits { get; init; }

    /// <summary>The one observable whose mistakes count as failures, or null if any does.</summary>
    public int? Observable { get; init; }
}
