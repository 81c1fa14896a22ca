namespace ActorDecoder.Actors;

// A simulation with the shots spread:
//
//   coordinator --StartCounting--> worker    once, and to each worker that comes later
//   coordinator <-WantShots--      worker    whenever it runs low, and has no such question open
//   coordinator --CountRange-->    worker    one for each question, as soon as there is a range
//   coordinator <-RangeCounted--   worker    one for each range
//   coordinator --StopCounting-->  worker
//
// So a worker is sent no more than it asks for, and sends no more than it is asked for.

/// <summary>A message of one simulation. Those of a simulation that has ended are dropped.</summary>
internal abstract record CountingMessage(int Simulation) : WireMessage;

/// <summary>Get ready to sample, decode and judge the shots of a task.</summary>
/// <param name="Simulation">The simulation's number.</param>
/// <param name="Task">The task's number.</param>
/// <param name="ListsFailures">As in a <see cref="CountingRequest"/>.</param>
/// <param name="ListsObservables">As in a <see cref="CountingRequest"/>.</param>
/// <param name="Direct">Whether to use the direct engine.</param>
/// <param name="Batch">The shots in a batch that the user asked for, if any.</param>
/// <param name="Shots">The most shots that the whole simulation can have.</param>
internal sealed record StartCounting(
    int Simulation, int Task, bool ListsFailures, bool ListsObservables, bool Direct, int? Batch, long Shots)
    : CountingMessage(Simulation);

internal sealed record WantShots(int Simulation, int Shots) : CountingMessage(Simulation);

internal sealed record CountRange(int Simulation, ShotRange Range) : CountingMessage(Simulation);

/// <summary>The counts of the range that starts at the shot <paramref name="First"/>.</summary>
internal sealed record RangeCounted(int Simulation, long First, ShotCounts Counts) : CountingMessage(Simulation);

internal sealed record StopCounting(int Simulation) : CountingMessage(Simulation);
