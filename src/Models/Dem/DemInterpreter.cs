using System.Runtime.InteropServices;

namespace ActorDecoder.Models;

/// <summary>Repeats the blocks of a parsed .dem file and applies its shifts, which gives the model.</summary>
internal sealed class DemInterpreter(DemProgram program)
{
    private readonly FaultCollector faults = new();
    private readonly Dictionary<int, Coordinates> coordinatesOfDetector = [];
    private readonly List<int> targets = [];

    // It can pass every limit after the last detector is named. Until then it is a small whole number.
    private double shift;
    private Coordinates coordinateShift;

    public static DetectorErrorModel Run(DemProgram program, string name)
    {
        var interpreter = new DemInterpreter(program);
        interpreter.Run(program.Body);
        int detectors = (int)program.Body.Detectors;
        return interpreter.faults.ToModel(name, detectors, program.Observables, interpreter.OwnCoordinates(detectors));
    }

    /// <summary>
    /// The detectors' coordinates if they are (vertex, cycle, basis), so that an exported circuit that comes back from Stim is
    /// decoded on the same vertices. Other people's, such as (x, y, time), give null: there each detector has a place of its
    /// own, or the third coordinate is not 0 or 1.
    /// </summary>
    private Coordinates[]? OwnCoordinates(int detectors)
    {
        if (coordinatesOfDetector.Count < detectors || !coordinatesOfDetector.Values.All(each => each.IsVertexCycleBasis))
            return null;
        Coordinates[] coordinates = [.. Enumerable.Range(0, detectors).Select(detector => coordinatesOfDetector[detector])];
        return Coordinates.Vertices(coordinates) is null ? null : coordinates;
    }

    private void Run(DemBlock block)
    {
        foreach (var instruction in block.Instructions)
        {
            switch (instruction)
            {
                case DemInstruction.Error error:
                    AddFault(error);
                    break;
                case DemInstruction.Detector { Coordinates: { } coordinates } detector:
                    coordinatesOfDetector[detector.Index + (int)shift] = coordinates.Plus(coordinateShift);
                    break;
                case DemInstruction.Shift step:
                    shift += step.Detectors;
                    coordinateShift = coordinateShift.Plus(step.Coordinates);
                    break;
                case DemInstruction.Repeat repeat:
                    for (long pass = 0; pass < repeat.Count; pass++)
                        Run(repeat.Body);
                    break;
            }
        }
    }

    private void AddFault(DemInstruction.Error error)
    {
        targets.Clear();
        foreach (int target in CollectionsMarshal.AsSpan(program.RelativeTargets).Slice(error.FirstTarget, error.TargetCount))
            targets.Add(Targets.IsDetector(target) ? target + (int)shift : target);
        faults.Add(error.Probability, Targets.Reduce(CollectionsMarshal.AsSpan(targets)));
    }
}
