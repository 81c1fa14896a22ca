using Akka.Actor;

namespace ActorDecoder.Actors;

/// <summary>Steps one batch at a time through its decoder's schedule: the next step starts when the host has reported the last.</summary>
internal sealed class CoordinatorActor(CodeLayout code, IActorRef host) : UntypedActor
{
    private Work? work;
    private long tick;

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case RunJob(var job, var cancel):
                tick++;
                work = new Work(job, Decoders.Schedule(code, job).GetEnumerator(), VertexSpec.Of(job), Batch: tick + 1, Sender, cancel);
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
        if (!current.Cancel.IsCancellationRequested && current.Schedule.MoveNext())
        {
            var plan = current.Schedule.Current;
            host.Tell(new RunStep(current.Batch, ++tick, current.Spec, plan.Step, plan.Inputs, Detailed: current.Job.Observer is not null));
            return;
        }
        current.Schedule.Dispose();
        work = null;
        current.Client.Tell(new JobDone());
    }

    private sealed record Work(
        DecodeJob Job, IEnumerator<StepPlan> Schedule, VertexSpec Spec, long Batch, IActorRef Client, CancellationToken Cancel);
}
