using Akka.Actor;

namespace ActorDecoder.Actors;

/// <summary>The next job runs in this epoch, and its traffic counts in <paramref name="Overhead"/>.</summary>
internal sealed record NextJob(Epoch Epoch, DecoderSetup Setup, Overhead Overhead);

/// <summary>The epoch is over, and the job has been cancelled: end any step without the missing reports.</summary>
internal sealed record Abandon;

/// <summary>
/// To its slot's coordinator it is the one host of all vertices. It sends each piece its part of a step, and sums the reports.
/// </summary>
internal sealed class FanOutActor(int slot) : UntypedActor
{
    private readonly ReportBuilder reports = new();
    private IActorRef coordinator = ActorRefs.Nobody;
    private NextJob? use;
    private int[] envelopes = [];
    private long tick;
    private int awaited;

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case NextJob given:
                (use, envelopes) = (given, new int[given.Epoch.Pieces.Length]);
                break;
            case RunStep run:
                (coordinator, tick) = (Sender, run.Tick);
                if (use is null)
                    Finish();
                else
                    Open(run, use);
                break;
            case StepResult result when use is not null && awaited > 0 && result.Tick == tick:
                Count(result, use);
                break;
            case Abandon:
                use = null;
                if (awaited > 0)
                    Finish();
                break;
            default:
                Unhandled(message);
                break;
        }
    }

    private void Open(RunStep run, NextJob current)
    {
        var epoch = current.Epoch;
        List<Parcel>[] inputs = [.. epoch.Pieces.Select(_ => new List<Parcel>())];
        foreach (var parcel in run.Inputs)
            inputs[epoch.Pieces.Holding(parcel.Vertex)].Add(parcel);
        for (int piece = 0; piece < inputs.Length; piece++)
        {
            var order = new StepOrder(epoch.Number, slot, piece, Setup: 0, run with { Inputs = inputs[piece] }, envelopes[piece]);
            epoch.Workers[piece].Setups.Send(current.Setup, setup => order with { Setup = setup }).AddTo(current.Overhead);
        }
        Array.Clear(envelopes);
        awaited = inputs.Length;
    }

    private void Count(StepResult result, NextJob current)
    {
        reports.Add(result.Report);
        result.Traffic.AddTo(current.Overhead);
        for (int piece = 0; piece < envelopes.Length; piece++)
            envelopes[piece] += result.Posted[piece];
        if (--awaited == 0)
            Finish();
    }

    private void Finish()
    {
        awaited = 0;
        coordinator.Tell(new StepDone(tick, reports.Build()));
    }
}
