namespace ActorDecoder.Models;

/// <summary>
/// The instructions of a file or of a repeat block, and the sizes that one pass through them comes to. The sizes are found
/// without repeating anything, so a file that claims 10^18 faults is refused at once. They are doubles, which are exact
/// within the limits and cannot wrap around beyond them.
/// </summary>
internal sealed class DemBlock
{
    private double faults;
    private double targets;
    private double steps;
    private double shift;
    private Coordinates coordinateShift;
    private bool onlyShifts = true;

    public List<DemInstruction> Instructions { get; } = [];

    /// <summary>One more than the highest detector that is named, counted from the shift at the block's start.</summary>
    public double Detectors { get; private set; }

    /// <param name="error">The instruction.</param>
    /// <param name="highestDetector">The highest detector that it names, or −1.</param>
    public void Add(DemInstruction.Error error, long highestDetector)
    {
        Append(error);
        faults++;
        targets += error.TargetCount;
        onlyShifts = false;
        if (highestDetector >= 0)
            Include(highestDetector + 1);
    }

    public void Add(DemInstruction.Detector detector)
    {
        Append(detector);
        onlyShifts = false;
        Include(detector.Index + 1);
    }

    public void Add(DemInstruction.Shift instruction)
    {
        Append(instruction);
        shift += instruction.Detectors;
        coordinateShift = coordinateShift.Plus(instruction.Coordinates);
    }

    public void Add(DemInstruction.Repeat repeat)
    {
        var (count, body) = repeat;
        if (count == 0)
            return;

        // Such a block is one long shift. Repeating it could take for ever, though it passes no limit.
        if (body.onlyShifts)
        {
            Add(new DemInstruction.Shift(body.shift * count, default(Coordinates).Plus(body.coordinateShift, count)));
            return;
        }

        Append(repeat);
        onlyShifts = false;
        faults += body.faults * count;
        targets += body.targets * count;
        steps += body.steps * count;
        if (body.Detectors > 0)
            Include((count > 1 ? body.shift * (count - 1) : 0) + body.Detectors);
        shift += body.shift * count;
        coordinateShift = coordinateShift.Plus(body.coordinateShift, count);
    }

    /// <summary>Says which limit the block has passed, or gives null.</summary>
    public string? PassedLimit() =>
        Passed(faults, Limits.ModelFaults, "faults")
        ?? Passed(Detectors, Limits.ModelDetectors, "detectors")
        ?? Passed(targets, Limits.ModelTargets, "targets in its faults")
        ?? Passed(steps, Limits.ModelInstructions, "instructions");

    private static string? Passed(double size, int limit, string what)
    {
        if (size <= limit)
            return null;
        string amount = size < 1e15 ? $"{size:N0}" : $"{size:0.#e0}";
        return $"the model comes to {amount} {what} here; the limit is {limit:N0}";
    }

    private void Append(DemInstruction instruction)
    {
        Instructions.Add(instruction);
        steps++;
    }

    private void Include(double relativeDetectors) => Detectors = Math.Max(Detectors, shift + relativeDetectors);
}
