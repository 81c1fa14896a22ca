namespace ActorDecoder.Models;

/// <summary>A .dem file as it is written, with its blocks not yet repeated. It is known to be within the limits.</summary>
/// <param name="Body">The file's top level.</param>
/// <param name="RelativeTargets">The <see cref="Targets"/> of all errors, before any shift of the detectors.</param>
/// <param name="Observables">One more than the highest observable that the file names.</param>
internal sealed record DemProgram(DemBlock Body, List<int> RelativeTargets, int Observables);

/// <summary>One instruction of a .dem file.</summary>
internal abstract record DemInstruction
{
    /// <summary>A fault, whose targets are a stretch of <see cref="DemProgram.RelativeTargets"/>.</summary>
    public sealed record Error(double Probability, int FirstTarget, int TargetCount) : DemInstruction;

    /// <summary>Declares a detector. Its coordinates are null unless there are exactly three.</summary>
    public sealed record Detector(int Index, Coordinates? Coordinates) : DemInstruction;

    /// <summary>Moves the indices and the coordinates of all later detectors.</summary>
    public sealed record Shift(double Detectors, Coordinates Coordinates) : DemInstruction;

    public sealed record Repeat(long Count, DemBlock Body) : DemInstruction;
}
