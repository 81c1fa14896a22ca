namespace ActorDecoder.Simulation;

/// <summary>Consecutive cycles of a history as one model, which a decoder takes like any other.</summary>
/// <remarks>
/// Where the history goes on, the faults of the last cycle lose their detectors in the next one. Those that then look alike
/// merge into one, for which the likeliest of them stands. Every window has the observables, which tell a decoder
/// which faults matter.
/// </remarks>
internal sealed class Window
{
    private readonly List<double> probabilities = [];
    private readonly List<int[]> detectors = [];
    private readonly List<(int Cycle, int Fault)> origins = [];

    /// <param name="history">The history.</param>
    /// <param name="first">The window's first cycle.</param>
    /// <param name="length">Its number of cycles.</param>
    public Window(NoisyHistory history, int first, int length)
    {
        Cycles = [.. Enumerable.Range(first, length).Select(cycle => history[cycle])];
        ModelSize.Check(
            $"a window of {length:N0} cycles (a smaller --window slides over any number)",
            Cycles.Sum(cycle => (long)cycle.Model.Faults),
            Cycles.Sum(cycle => (long)cycle.Detectors),
            Cycles.Sum(cycle => (long)cycle.Model.DetectorsOfFault.Entries));

        bool closes = first + length > history.Cycles;
        List<Coordinates> coordinates = [];
        foreach (var (index, cycle) in Cycles.Index())
        {
            if (closes || index < length - 1)
                AddWhole(index, firstDetector: coordinates.Count);
            else
                AddCutOff(index, firstDetector: coordinates.Count);
            coordinates.AddRange(cycle.Own.Select(detector => detector with { Cycle = index }));
        }

        var observables = SparseMatrix.FromRows(
            Cycles[0].Model.Observables,
            origins.Select(origin => Cycles[origin.Cycle].Model.ObservablesOfFault[origin.Fault].ToArray()));
        var flipped = SparseMatrix.FromRows(coordinates.Count, detectors);
        Model = new DetectorErrorModel(history.Code.Name, [.. probabilities], flipped, observables, [.. coordinates]);
        detectors.Clear();
    }

    public CycleModel[] Cycles { get; }

    /// <summary>The model, whose detectors are those of the cycles, end to end.</summary>
    public DetectorErrorModel Model { get; }

    /// <summary>The cycle within the window, and the fault within that cycle, that a fault of the model stands for.</summary>
    public (int Cycle, int Fault) Origin(int fault) => origins[fault];

    private void AddWhole(int index, int firstDetector)
    {
        var model = Cycles[index].Model;
        for (int fault = 0; fault < model.Faults; fault++)
        {
            probabilities.Add(model.Probabilities[fault]);
            detectors.Add([.. model.DetectorsOfFault[fault].ToArray().Select(detector => firstDetector + detector)]);
            origins.Add((index, fault));
        }
    }

    private void AddCutOff(int index, int firstDetector)
    {
        var cycle = Cycles[index];
        double Probability(int fault) => cycle.Model.Probabilities[fault];
        int[] Seen(int fault) => [.. cycle.Model.DetectorsOfFault[fault].ToArray().Where(detector => detector < cycle.Detectors)];
        foreach (var alike in Enumerable.Range(0, cycle.Model.Faults).GroupBy(fault => string.Join(' ', Seen(fault))))
        {
            int likeliest = alike.MaxBy(Probability);
            probabilities.Add(alike.Select(Probability).Aggregate(FaultCollector.Merge));
            detectors.Add([.. Seen(likeliest).Select(detector => firstDetector + detector)]);
            origins.Add((index, likeliest));
        }
    }
}
