namespace ActorDecoder.Complex;

/// <summary>Where a recovery failed. A later obstacle says more, since all the earlier ones were passed.</summary>
internal enum Obstacle
{
    NoVertices,
    TwoClasses,
    UnequalRanks,
    LargeSyndromes,
    NoGrid,
    NoLabels,
}

/// <summary>
/// Bounds the searches of a recovery and keeps the reason for its failure. It counts steps, not time, so that
/// the same matrices meet the same fate on every machine.
/// </summary>
internal sealed class Effort(CheckPair pair)
{
    private long left;
    private int finest = 4;
    private Obstacle furthest;

    public bool IsSpent => left <= 0;

    public string Reason => furthest switch
    {
        Obstacle.NoVertices => "the checks do not fall into vertices with equal views of at most "
            + $"{Limits.ViewSquares} qubits, each qubit in two views of hx and two of hz, as those of a quantum Tanner code do",
        Obstacle.TwoClasses => "the code has only two vertex classes, one for hx and one for hz, "
            + "where the quadripartite complex has four",
        Obstacle.UnequalRanks => "vertices of one class differ in their number of independent checks; "
            + "if dependent rows were removed, give the matrices with all their rows",
        Obstacle.NoGrid => "the checks fall into four classes of vertices, "
            + "but their views are not grids that carry tensor codes",
        Obstacle.NoLabels => "the views are grids, but no numbering of their rows and columns "
            + "was found that gives all vertices of a class the same local codes",
        _ => $"the local codes give a vertex more than {Limits.LocalSyndromeBits} independent checks, which is the limit",
    };

    /// <summary>Starts a fresh allowance.</summary>
    public void Renew() =>
        left = Math.Min(Limits.RecoverySteps, (Limits.RecoverySteps / 16) + (100L * (pair.Hx.Entries + pair.Hz.Entries)));

    /// <summary>Counts some steps, and tells whether the search may go on.</summary>
    public bool Spend(long steps) => (left -= steps) > 0;

    /// <summary>
    /// Notes what stopped a reading with so many vertices in a class, or in half a matrix. The finest reading gives the reason,
    /// since vertices can always be lumped together, and a few large lumps can be found in any matrix.
    /// </summary>
    public void Met(Obstacle obstacle, int vertices)
    {
        if (vertices > finest || (vertices == finest && obstacle > furthest))
            (finest, furthest) = (vertices, obstacle);
    }
}
