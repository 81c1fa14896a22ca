using Akka.Actor;

namespace ActorDecoder.Actors;

/// <summary>
/// Steps one batch at a time through its decoder's schedule. The next step starts when the host has reported the last.
/// </summary>
internal sealed class CoordinatorActor(IActorRef host) : UntypedActor
{
    private Work? work;
    private long tick;

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case RunJob run:
                tick++;
                work = new Work(run, run.Form.Schedule(run.Job).GetEnumerator(), run.Form.CreateVertex, tick + 1, Sender);
                Advance(work);
                break;
            case StepDone done when work is not null && done.Tick == tick:
                work.Schedule.Current.Complete(done.Report);
                Advance(work);
                break;
            default:
                Unhandled(message);
                break;
        }
    }

    private void Advance(Work current)
    {
        if (!current.Request.Cancel.IsCancellationRequested && current.Schedule.MoveNext())
        {
            var plan = current.Schedule.Current;
            bool detailed = current.Request.Job.Observer is not null;
            host.Tell(new RunStep(current.FirstTick, ++tick, plan.Step, plan.Inputs, detailed) { Programs = current.Programs });
            return;
        }
        current.Schedule.Dispose();
        work = null;
        current.Client.Tell(new JobDone());
    }

    private sealed record Work(
        RunJob Request, IEnumerator<StepPlan> Schedule, VertexFactory Programs, long FirstTick, IActorRef Client);
}
