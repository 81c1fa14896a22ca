namespace ActorDecoder;

/// <summary>The observables that a decoder predicts from one shot of a model, and the effort that it took.</summary>
public sealed class Prediction
{
    private readonly Outcome outcome;

    internal Prediction(DetectorErrorModel model, int[] faults, in Outcome outcome)
    {
        var observables = new bool[model.Observables];
        foreach (int fault in faults)
        {
            foreach (int observable in model.ObservablesOfFault[fault])
                observables[observable] ^= true;
        }
        Observables = observables;
        Faults = faults;
        this.outcome = outcome;
    }

    /// <summary>For each observable, whether it is predicted to have flipped.</summary>
    public IReadOnlyList<bool> Observables { get; }

    /// <summary>The numbers of the model's faults that the decoder chose, ascending. The prediction is their sum.</summary>
    public IReadOnlyList<int> Faults { get; }

    /// <summary>Whether those faults give the detection events, and if not, why.</summary>
    public DecodeStatus Status => outcome.Status;

    /// <summary>The part of the decoder that ended the shot.</summary>
    public DecodeStage Stage => outcome.Stage;

    /// <summary>The rounds run.</summary>
    public int Rounds => outcome.Rounds;

    /// <summary>The messages between vertices. This and the next two are 0 on the direct engine, which sends none.</summary>
    public long Messages => outcome.Messages.Total;

    /// <summary>The bits of payload in those messages.</summary>
    public long Bits => outcome.Bits;

    /// <summary>The steps in which a message crossed an edge.</summary>
    public int Hops => outcome.Hops;
}
