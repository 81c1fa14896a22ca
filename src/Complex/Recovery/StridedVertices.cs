namespace ActorDecoder.Complex;

/// <summary>
/// Groups the checks into vertices where their order shows how: a vertex's checks follow each other at a fixed stride.
/// </summary>
internal sealed class StridedVertices(SparseMatrix checks)
{
    // Stamps in place of flags: most guesses fail at their first vertex, and must not pay for clearing.
    private readonly int[] takenIn = new int[checks.Rows], seenBy = new int[checks.Columns];
    private readonly (int Earlier, int Latest)[] heldBy = new (int, int)[checks.Columns];
    private int guess, vertex;

    /// <summary>Each way to read the rows as vertices with views of <paramref name="squares"/> qubits.</summary>
    public IEnumerable<List<int[]>> Groupings(int squares)
    {
        int vertices = 2 * checks.Columns / squares;
        for (int stride = 1; stride <= vertices; stride++)
        {
            if (vertices % stride != 0)
                continue;
            // The next vertex's check may lie within this view too, and then only the count tells where a vertex ends.
            if (checks.Rows % vertices == 0 && Group(squares, stride, checks.Rows / vertices) is { } counted)
                yield return counted;
            if (Group(squares, stride, checks.Rows) is { } filled)
                yield return filled;
        }
    }

    /// <summary>The rows of each vertex, at most <paramref name="most"/> of them, or null if a view comes out wrong.</summary>
    private List<int[]>? Group(int squares, int stride, int most)
    {
        guess++;
        int firstVertex = vertex + 1;
        List<int[]> groups = [];
        List<int> group = [];
        for (int first = 0; first < checks.Rows; first++)
        {
            if (takenIn[first] == guess)
                continue;
            vertex++;
            int seen = 0;
            for (int row = first; row < checks.Rows && takenIn[row] != guess && group.Count < most; row += stride)
            {
                int grown = seen + CountNewQubits(row);
                if (grown > squares)
                    break;
                (seen, takenIn[row]) = (grown, guess);
                group.Add(row);
            }
            if (seen != squares || !NoQubitGetsAThirdView(group, firstVertex))
                return null;
            groups.Add([.. group]);
            group.Clear();
        }
        return groups;
    }

    // Without this, a guess in which each row passes for a vertex would run through the whole matrix, once for each stride.
    private bool NoQubitGetsAThirdView(List<int> rows, int firstVertex)
    {
        foreach (int row in rows)
        {
            foreach (int qubit in checks[row])
            {
                if (heldBy[qubit].Latest == vertex)
                    continue;
                if (heldBy[qubit].Earlier >= firstVertex)
                    return false;
                heldBy[qubit] = (heldBy[qubit].Latest, vertex);
            }
        }
        return true;
    }

    private int CountNewQubits(int row)
    {
        int fresh = 0;
        foreach (int qubit in checks[row])
        {
            fresh += seenBy[qubit] == vertex ? 0 : 1;
            seenBy[qubit] = vertex;
        }
        return fresh;
    }
}
