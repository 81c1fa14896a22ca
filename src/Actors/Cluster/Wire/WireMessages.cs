namespace ActorDecoder.Actors;

// With the vertices spread:                         With the shots spread:
//
//   coordinator --Place-->      worker                coordinator --LoadCode-->    worker
//   coordinator <-Ready--       worker                coordinator <-Ready--        worker
//   coordinator --StepOrder-->  worker, each step     coordinator --UseOptions-->  worker, when they change
//                 worker --Envelope--> workers        coordinator --DecodeShots--> worker, each batch
//   coordinator <-StepResult--  worker                coordinator <-ShotsDone--    worker
//
// An epoch lasts while the workers stay the same and no frame is lost. Messages of an earlier epoch are dropped.

/// <summary>What travels from an <see cref="Outlet"/> to an <see cref="Inlet"/>.</summary>
internal abstract record WireMessage;

/// <summary>A worker as the others know it. Its number is drawn anew each time it joins a run.</summary>
internal sealed record Peer(int Node, Endpoint Endpoint);

/// <summary>
/// The shard of the points from <paramref name="First"/> to before <paramref name="End"/>, and the worker that holds it.
/// </summary>
internal readonly record struct Piece(int First, int End, int Node);

/// <summary>Starts an epoch. The worker keeps the pieces that are still its own, and starts the others.</summary>
/// <param name="Epoch">The epoch.</param>
/// <param name="Lanes">The batches that run at a time.</param>
/// <param name="Local">The local codes.</param>
/// <param name="Peers">All workers.</param>
/// <param name="Pieces">All pieces, in the order of their points.</param>
/// <param name="Tables">The neighbour table of each piece that is new to this worker, in the same order.</param>
internal sealed record Place(int Epoch, int Lanes, LocalStructure Local, Peer[] Peers, Piece[] Pieces, int[][] Tables)
    : WireMessage;

/// <summary>The worker's actors have started.</summary>
internal sealed record Ready(int Epoch) : WireMessage;

/// <summary>A message for one lane of one piece, which is named by its place in <see cref="Place.Pieces"/>.</summary>
internal abstract record LaneMessage(int Epoch, int Lane, int Piece) : WireMessage;

/// <summary>Run a step, as soon as <paramref name="Envelopes"/> envelopes for its tick have come.</summary>
internal sealed record StepOrder(int Epoch, int Lane, int Piece, RunStep Run, int Envelopes) : LaneMessage(Epoch, Lane, Piece);

/// <summary>Mail from one piece to another, to read at <paramref name="Tick"/>.</summary>
internal sealed record Envelope(int Epoch, int Lane, int Piece, long Tick, Crossing[] Mail) : LaneMessage(Epoch, Lane, Piece);

/// <summary>
/// A piece has run a step. <paramref name="Posted"/> counts its envelopes to each piece, and <paramref name="Traffic"/> their
/// cost.
/// </summary>
internal sealed record StepResult(int Epoch, int Lane, int Piece, long Tick, StepReport Report, int[] Posted, Traffic Traffic)
    : LaneMessage(Epoch, Lane, Piece);

/// <summary>Hold the whole of this code.</summary>
internal sealed record LoadCode(SquareComplex Complex, LocalStructure Local) : WireMessage;

/// <summary>The decoder for the batches that follow, with any priors in the layout's order.</summary>
internal sealed record UseOptions(DecoderOptions Options) : WireMessage;

/// <summary>Decode a job: for each type of error, the rows of all shots end to end.</summary>
internal sealed record DecodeShots(long Job, int Shots, bool KeepMismatch, (ErrorType Errors, ulong[] Syndromes)[] Batches)
    : WireMessage;

/// <summary>The results of a <see cref="ShotBatch"/>. <paramref name="Mismatch"/> is empty if it was not asked for.</summary>
internal sealed record BatchResults(ulong[] Corrections, Outcome[] Outcomes, int[][] Mismatch);

internal sealed record ShotsDone(long Job, long ControlMessages, BatchResults[] Batches) : WireMessage;

/// <summary>Worker to coordinator: a frame from another worker never came, so some step will not end.</summary>
internal sealed record MailLost(string Cause) : WireMessage;

/// <summary>Worker to coordinator: its actors failed, as they would on any other worker.</summary>
internal sealed record WorkFailed(string Cause) : WireMessage;

/// <summary>Coordinator to worker: leave this run.</summary>
internal sealed record Dismiss(string Cause) : WireMessage;

/// <summary>A sign of life. It also shows the loss of a frame that nothing else would follow.</summary>
internal sealed record Pulse : WireMessage;
