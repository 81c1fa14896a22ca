namespace ActorDecoder.Models;

/// <summary>One fault of a model.</summary>
/// <param name="Probability">How often it happens, from 0 to 1.</param>
/// <param name="Detectors">The detectors that it flips, ascending.</param>
/// <param name="Observables">The observables that it flips, ascending.</param>
internal readonly record struct Fault(double Probability, int[] Detectors, int[] Observables);
