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

/// <summary>Keeps, of all that stopped the guesses of a recovery, the obstacle that best explains its failure.</summary>
internal sealed class ObstacleLog
{
    // A guess with fewer vertices in a class explains nothing: a few large groups of checks can be found in any matrix.
    private int mostVertices = 4;
    private Obstacle furthest;

    /// <summary>Why no complex was found, as a clause for a message.</summary>
    public string Reason => furthest switch
    {
        Obstacle.NoVertices =>
            $"the checks do not fall into vertices with equal views of at most {Limits.ViewSquares} qubits, "
            + "each qubit in two views of hx and two of hz, as those of a quantum Tanner code do",
        Obstacle.TwoClasses =>
            "the code has only two vertex classes, one for hx and one for hz, where the quadripartite complex has four",
        Obstacle.UnequalRanks =>
            "vertices of one class differ in their number of independent checks "
            + "(if dependent rows were removed, give the matrices with all their rows)",
        Obstacle.LargeSyndromes =>
            $"the local codes give a vertex more than {Limits.LocalSyndromeBits} independent checks, which is the limit",
        Obstacle.NoGrid =>
            "the checks fall into four classes of vertices, but their views are not grids that carry tensor codes",
        _ =>
            "the views are grids, but no numbering of their rows and columns was found "
            + "that gives all vertices of a class the same local codes",
    };

    /// <summary>
    /// Notes what stopped a guess with so many vertices in a class, or in half a matrix. The guess with the most vertices
    /// gives the reason, since vertices can always be merged into larger ones.
    /// </summary>
    public void Met(Obstacle obstacle, int vertices)
    {
        if (vertices > mostVertices || (vertices == mostVertices && obstacle > furthest))
            (mostVertices, furthest) = (vertices, obstacle);
    }
}
