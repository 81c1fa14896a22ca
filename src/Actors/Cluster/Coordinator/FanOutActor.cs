using Akka.Actor;

namespace ActorDecoder.Actors;

/// <summary>The next job runs on this team, and its traffic counts in <paramref name="Overhead"/>.</summary>
internal sealed record UseTeam(Team Team, Overhead Overhead);

/// <summary>The team is gone, and the job has been cancelled: end any step without the missing reports.</summary>
internal sealed record Abandon;

/// <summary>
/// To its lane's coordinator it is the one host of all vertices. It sends each piece its part of a step, and sums the reports.
/// </summary>
internal sealed class FanOutActor(int lane) : UntypedActor
{
    private readonly ReportBuilder reports = new();
    private IActorRef coordinator = ActorRefs.Nobody;
    private UseTeam? use;
    private int[] envelopes = [];
    private long tick;
    private int awaited;

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case UseTeam given:
                (use, envelopes) = (given, new int[given.Team.Pieces.Length]);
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

    private void Open(RunStep run, UseTeam current)
    {
        var team = current.Team;
        List<Parcel>[] inputs = [.. team.Pieces.Select(_ => new List<Parcel>())];
        foreach (var parcel in run.Inputs)
            inputs[team.Pieces.Holding(parcel.Vertex)].Add(parcel);
        for (int piece = 0; piece < inputs.Length; piece++)
        {
            var order = new StepOrder(team.Epoch, lane, piece, run with { Inputs = inputs[piece] }, envelopes[piece]);
            team.Outlets[piece].Send(order).AddTo(current.Overhead);
        }
        Array.Clear(envelopes);
        awaited = inputs.Length;
    }

    private void Count(StepResult result, UseTeam current)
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
