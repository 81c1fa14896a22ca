using Akka.Actor;

namespace ActorDecoder.Actors;

/// <summary>The steps that follow are those of this job, and run in this epoch.</summary>
internal sealed record NextJob(Epoch Epoch, DecodeJob Job);

/// <summary>The epoch is over, and the job has been cancelled: end any step without the missing reports.</summary>
internal sealed record Abandon;

/// <summary>
/// To its slot's coordinator it is the one host of all vertices. It sends each piece its part of a step, and sums the reports.
/// </summary>
internal sealed class FanOutActor(int slot) : UntypedActor
{
    private readonly ReportBuilder reports = new();
    private IActorRef coordinator = ActorRefs.Nobody;
    private NextJob? current;

    // For each piece, the envelopes that the others sent it in the last step.
    private int[] envelopes = [];
    private long tick;
    private int awaited;

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case NextJob next:
                current = next;
                envelopes = new int[next.Epoch.Pieces.Length];
                break;
            case RunStep run:
                coordinator = Sender;
                tick = run.Tick;
                if (current is null)
                    Finish();
                else
                    SendOrders(run, current.Epoch, current.Job);
                break;
            case StepResult result when current is not null && awaited > 0 && result.Tick == tick:
                Add(result, current.Job);
                break;
            case Abandon:
                current = null;
                if (awaited > 0)
                    Finish();
                break;
            default:
                Unhandled(message);
                break;
        }
    }

    private static Traffic Send(Worker worker, StepOrder order, DecodeJob job)
    {
        if (job.Source is not DrawnShots drawn || order.Run.Tick != order.Run.FirstTick)
            return worker.Setups.Send(job.Setup, setup => order with { Setup = setup });
        return worker.Setups.Send(
            job.Setup, drawn.Task, (setup, task) => order with { Setup = setup, Draw = new(task, drawn.FirstShot) });
    }

    private void SendOrders(RunStep run, Epoch epoch, DecodeJob job)
    {
        var inputs = run.Inputs.ToLookup(parcel => epoch.Pieces.Holding(parcel.Vertex));
        for (int piece = 0; piece < envelopes.Length; piece++)
        {
            var part = run with { Inputs = [.. inputs[piece]] };
            Send(epoch.Workers[piece], new(epoch.Number, slot, piece, Setup: 0, part, envelopes[piece]), job).AddTo(job.Overhead);
        }
        Array.Clear(envelopes);
        awaited = envelopes.Length;
    }

    private void Add(StepResult result, DecodeJob job)
    {
        reports.Add(result.Report);
        result.Traffic.AddTo(job.Overhead);
        for (int piece = 0; piece < envelopes.Length; piece++)
            envelopes[piece] += result.EnvelopesTo[piece];
        if (--awaited == 0)
            Finish();
    }

    private void Finish()
    {
        awaited = 0;
        coordinator.Tell(new StepDone(tick, reports.Build()));
    }
}
