using Akka.Actor;

namespace ActorDecoder.Actors;

// One step, in the order that its messages flow:
//
//   coordinator --RunStep--> host --Wake--> vertex --EdgeMail--> neighbours, who read it in the next step
//   coordinator <-StepDone-- host <-Acted-- vertex
//
// Akka orders messages only between one sender and one receiver, so the next Wake can overtake a neighbour's
// EdgeMail. Hence mail names the tick that it is for, and a Wake says how much mail to wait for.
// A lane is one coordinator with one host on each node. Each lane has its own batch, and all share the vertices.
// Mail for another shard goes back in Acted and StepDone, and reaches that shard's host in its next RunStep.

/// <summary>Engine to coordinator: decode a job, and answer with <see cref="JobDone"/>.</summary>
internal sealed record RunJob(DecodeJob Job, CancellationToken Cancel);

/// <summary>The job is decoded, or was cancelled between two steps.</summary>
internal sealed record JobDone;

/// <summary>Coordinator to host: run one step on the host's vertices.</summary>
/// <param name="Batch">The tick of the batch's first step. A vertex starts afresh when it changes.</param>
/// <param name="Tick">The lane's count of steps. It skips one between batches, so that no batch reads another's mail.</param>
/// <param name="Spec">The decoder.</param>
/// <param name="Step">What the vertices are told.</param>
/// <param name="Inputs">The parcels for this host's vertices.</param>
/// <param name="Detailed">Whether the report must keep each vertex's own tallies.</param>
internal sealed record RunStep(long Batch, long Tick, VertexSpec Spec, Step Step, IReadOnlyList<Parcel> Inputs, bool Detailed)
{
    /// <summary>All that other shards sent to this one in the step before.</summary>
    public IReadOnlyList<Crossing[]> Arrivals { get; init; } = [];
}

/// <summary>A payload on an edge between two shards, on its way to <paramref name="Vertex"/>.</summary>
internal readonly record struct Crossing(int Vertex, int Edge, ArraySegment<uint> Payload);

/// <summary>Host to coordinator: every vertex that woke has acted.</summary>
internal sealed record StepDone(long Tick, StepReport Report)
{
    /// <summary>What they sent to other shards. The list is only lent, until the host's next step.</summary>
    public IReadOnlyList<Crossing> Departures { get; init; } = [];
}

/// <summary>What all <see cref="Wake"/> messages of one step share.</summary>
internal sealed record Turn(int Lane, long Batch, long Tick, Step Step, VertexFactory Programs, WordArena Arena);

/// <summary>Host to vertex: act as soon as <paramref name="Mail"/> payloads for this tick have come.</summary>
internal sealed record Wake(Turn Turn, int Mail, ArraySegment<uint> Input);

/// <summary>Vertex to neighbour: all shots' rows of an A-edge, or columns of a B-edge, to read at <paramref name="Tick"/>.</summary>
internal sealed record EdgeMail(int Lane, long Tick, int Edge, ArraySegment<uint> Payload);

/// <summary>Vertex to host: it has acted and sent its mail, but for <paramref name="Leaving"/>: the payloads for other
/// shards, by ascending edge.</summary>
internal sealed record Acted(int Vertex, VertexReply Reply, ArraySegment<uint>[]? Leaving = null);

/// <summary>Once, to each vertex: where its edges lead, A-edges first. It knows no other vertex.</summary>
/// <param name="Vertex">Its own number. That comes here and not at birth, so that all vertices can share one recipe.</param>
/// <param name="ByEdge">The neighbours in its own shard.</param>
/// <param name="Leaving">A bit for each edge that leads to another shard, and so has no neighbour here.</param>
internal sealed record Neighbours(int Vertex, IActorRef[] ByEdge, ulong Leaving = 0);
