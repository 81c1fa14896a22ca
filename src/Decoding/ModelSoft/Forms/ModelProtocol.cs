namespace ActorDecoder.Decoding;

// The steps of the soft decoder on a model. The coordinator keeps a number of shots in flight, each on a track of its own,
// and all of them go through each round together, whatever leg they are in. A finished shot's track goes to the next.
//
// A fault's viewers are the vertices that see it, and its home is the last of them.
//
//   Prepare  Vertices are given the legs that start, each as a LegStart. Homes send the beliefs to their first viewers.
//   Phase    One step for each phase. Its vertices apply the rule, and send the beliefs to their next viewers.
//            In the last, homes send each viewer the sum of its columns of the faults that are believed to have happened.
//   Gather   Each vertex compares those sums with its syndrome. The coordinator hears how many are unsatisfied.
//   Output   Only if legs end, which Step.Shared lists as LegEnd values. A home sends a LegReport for each, if it has any news.
//
// An edge's payload is a list of entries. Each is a track's number, and then its beliefs at two to a word, or in the step
// before Gather its sum of columns. An entry whose beliefs are all frozen, or whose sum is 0, is not sent.

/// <summary>Starts a leg at a vertex. If it has costs, those of the vertex's home faults follow, at two to a word.</summary>
/// <param name="Track">The shot's track.</param>
/// <param name="Shot">The shot's number in the batch.</param>
/// <param name="Syndrome">The vertex's local syndrome.</param>
/// <param name="Draw">The leg's draw.</param>
/// <param name="HasCosts">Whether the costs are not the model's, since the shot has its own or some faults are frozen.</param>
internal readonly record struct LegStart(int Track, int Shot, int Syndrome, LegDraw Draw, bool HasCosts);

/// <summary>Ends the leg on a track.</summary>
/// <param name="Track">The track.</param>
/// <param name="WantsBeliefs">Whether the homes report their averaged beliefs, for OSD or the correlations.</param>
internal readonly record struct LegEnd(int Track, bool WantsBeliefs);

/// <summary>A home's part of a candidate. Its faults follow, and then the averaged beliefs if they were asked for.</summary>
/// <param name="Track">The track.</param>
/// <param name="Faults">The number of its faults that are believed to have happened.</param>
internal readonly record struct LegReport(int Track, int Faults)
{
    public const int Words = 2;
}
