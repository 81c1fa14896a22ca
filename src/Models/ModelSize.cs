namespace ActorDecoder.Models;

/// <summary>Holds the limits on a model that is built from a code.</summary>
internal static class ModelSize
{
    /// <summary>Refuses a model that is past a limit.</summary>
    /// <param name="what">What it is a model of, for the message.</param>
    /// <param name="faults">Its faults, or a lower bound on them.</param>
    /// <param name="detectors">Its detectors.</param>
    /// <param name="targets">The detectors and observables that its faults flip, in all, or a lower bound on them.</param>
    public static void Check(string what, long faults, long detectors, long targets)
    {
        Check(what, detectors, Limits.ModelDetectors, "detectors");
        Check(what, faults, Limits.ModelFaults, "faults");
        Check(what, targets, Limits.ModelTargets, "targets in its faults");
    }

    /// <summary>Refuses a number of cycles that is out of range.</summary>
    public static void CheckCycles(int cycles)
    {
        if (cycles is < 1 or > Limits.Cycles)
            throw new InputException($"the number of cycles is {cycles}; it must be from 1 to {Limits.Cycles:N0}");
    }

    private static void Check(string what, long size, int limit, string unit)
    {
        if (size > limit)
        {
            throw new InputException(
                $"the model of {what} has at least {size:N0} {unit}; the limit is {limit:N0}. "
                + "Take fewer cycles or a smaller code");
        }
    }
}
