namespace ActorDecoder.Models;

/// <summary>
/// A target is a detector or an observable that a fault flips, as one number. A detector is its own index, and the
/// observables follow all detectors, so an ascending list of targets is in the order that Stim writes them.
/// </summary>
internal static class Targets
{
    /// <summary>The target of observable 0.</summary>
    public const int FirstObservable = 1 << 30;

    public static bool IsDetector(int target) => target < FirstObservable;

    /// <summary>Sorts targets in place and cancels equal ones in pairs.</summary>
    /// <returns>The start of <paramref name="targets"/>, which holds those that occurred an odd number of times.</returns>
    public static Span<int> Reduce(Span<int> targets)
    {
        targets.Sort();
        int count = 0;
        foreach (int target in targets)
        {
            if (count > 0 && targets[count - 1] == target)
                count--;
            else
                targets[count++] = target;
        }
        return targets[..count];
    }
}
