namespace ActorDecoder.Complex;

/// <summary>The last step of a recovery: reads the permutations and the local codes off qubits that have their labels.</summary>
/// <param name="classes">The four classes.</param>
/// <param name="a">Each qubit's row label.</param>
/// <param name="b">Each qubit's column label.</param>
/// <param name="degreeA">The number of row labels.</param>
/// <param name="degreeB">The number of column labels.</param>
internal sealed class LabelledSquares(RecoveredClass[] classes, int[] a, int[] b, int degreeA, int degreeB)
{
    /// <summary>The complex, or null if the labels give none.</summary>
    public RecoveredComplex? Build()
    {
        int squares = degreeA * degreeB;
        int[] userQubit = [.. Enumerable.Repeat(-1, a.Length)];
        for (int qubit = 0; qubit < a.Length; qubit++)
            userQubit[(Corner(VertexClass.V00, qubit) * squares) + (a[qubit] * degreeB) + b[qubit]] = qubit;
        if (userQubit.Contains(-1))
            return null;

        // One square of each view of V00 leads to the vertex's neighbour on that square's row, or on its column.
        int[] Neighbours(VertexClass c, int square) =>
            [.. Enumerable.Range(0, classes[0].Views.Length).Select(g => Corner(c, userQubit[(g * squares) + square]))];
        int[][] alpha = [.. Enumerable.Range(0, degreeA).Select(label => Neighbours(VertexClass.V01, label * degreeB))];
        int[][] beta = [.. Enumerable.Range(0, degreeB).Select(label => Neighbours(VertexClass.V10, label))];

        // The user's own numbering of the vertices is kept if it fits. One in which α_0 and β_0 are the identity always does.
        if (!LeadToTheFarCorners(alpha, beta))
            (alpha, beta) = (Renumbered(alpha), Renumbered(beta));
        try
        {
            var local = new LocalStructure(
                a0: LineCode(VertexClass.V00, along: a, across: b, degreeA),
                a1: LineCode(VertexClass.V11, along: a, across: b, degreeA),
                b0: LineCode(VertexClass.V00, along: b, across: a, degreeB),
                b1: LineCode(VertexClass.V11, along: b, across: a, degreeB));
            return new(new SquareComplex(alpha, beta), local, userQubit);
        }
        catch (InputException)
        {
            // The lines of a wrong guess need not give commuting permutations, or local codes within the limits.
            return null;
        }
    }

    private int Corner(VertexClass c, int qubit) => classes[(int)c].VertexOf[qubit];

    /// <summary>Whether the same permutations also lead from V01 and from V10 to each square's corner in V11.</summary>
    private bool LeadToTheFarCorners(int[][] alpha, int[][] beta)
    {
        for (int qubit = 0; qubit < a.Length; qubit++)
        {
            int far = Corner(VertexClass.V11, qubit);
            if (far != beta[b[qubit]][Corner(VertexClass.V01, qubit)] || far != alpha[a[qubit]][Corner(VertexClass.V10, qubit)])
                return false;
        }
        return true;
    }

    /// <summary>The span of the checks of a class's first vertex, cut down to the line whose crossing label is 0.</summary>
    private LocalCode LineCode(VertexClass c, int[] along, int[] across, int length)
    {
        var own = classes[(int)c];
        var generators = new uint[own.Rank];
        foreach (int qubit in own.Views[0].Where(qubit => across[qubit] == 0))
        {
            foreach (int check in Word.Support(own.Syndromes[qubit]))
                generators[check] |= 1u << along[qubit];
        }
        return new LocalCode(length, generators);
    }

    /// <summary>The permutations with their images renamed so that the first becomes the identity.</summary>
    private static int[][] Renumbered(int[][] permutations)
    {
        var number = new int[permutations[0].Length];
        for (int g = 0; g < number.Length; g++)
            number[permutations[0][g]] = g;
        return [.. permutations.Select(permutation => Array.ConvertAll(permutation, image => number[image]))];
    }
}
