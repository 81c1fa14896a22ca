namespace ActorDecoder.Simulation;

/// <summary>One judged shot.</summary>
/// <param name="Shot">Its number, from 0.</param>
/// <param name="ErrorWeight">The qubits hit, summed over any cycles.</param>
/// <param name="Outcome">The decoder's effort, summed over both halves or all cycles.</param>
/// <param name="Verdict">Whether it succeeded.</param>
/// <param name="Mismatch">For each type of error, |Z| at the start and after each round, in the last cycle.</param>
internal sealed record ShotRecord(long Shot, int ErrorWeight, Outcome Outcome, Verdict Verdict, int[][] Mismatch);
