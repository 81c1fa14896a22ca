namespace ActorDecoder.Decoding;

/// <summary>The part of a model that a leg or OSD works on. All other faults are frozen at the best correction so far.</summary>
/// <param name="Vertices">Its vertices, ascending, which is the order of their phases.</param>
/// <param name="Faults">The faults that no other vertex sees, ascending.</param>
/// <param name="Detectors">The number of its vertices' detectors.</param>
/// <param name="IsWhole">Whether it has all of the model's vertices.</param>
internal sealed record Region(int[] Vertices, int[] Faults, int Detectors, bool IsWhole);
