namespace ActorDecoder.Complex;

/// <summary>A complex with local codes, proposed for a pair of matrices.</summary>
/// <param name="Complex">The complex.</param>
/// <param name="Local">Its local codes.</param>
/// <param name="UserQubit">The matrices' column for each of its squares.</param>
internal sealed record RecoveredComplex(SquareComplex Complex, LocalStructure Local, int[] UserQubit)
{
    private const int Attempts = 24;

    /// <summary>The complexes on these vertices, with the <paramref name="given"/> local codes if there are any.</summary>
    public static IEnumerable<RecoveredComplex> On(RecoveredClass[] classes, LocalStructure? given, Effort effort)
    {
        foreach (var shape in ViewShape.Fitting(classes).Where(shape => given is null || shape == ShapeOf(given)))
        {
            for (int attempt = 0; attempt < Attempts; attempt++)
            {
                var lines = new ParallelLines(classes[0].VertexOf.Length);
                if (lines.Find(classes, shape, attempt, effort) && Label(classes, shape, lines, given, effort) is { } complex)
                    yield return complex;
                if (!lines.HasMultipleEdges)
                    break;
            }
        }
    }

    /// <summary>The disjoint union of complexes with the same local codes.</summary>
    public static RecoveredComplex Union(List<RecoveredComplex> parts)
    {
        int[] Joined(Func<SquareComplex, int[]> permutation)
        {
            List<int> images = [];
            foreach (var part in parts)
            {
                int offset = images.Count;
                images.AddRange(permutation(part.Complex).Select(g => g + offset));
            }
            return [.. images];
        }
        var local = parts[0].Local;
        var complex = new SquareComplex(
            [.. Enumerable.Range(0, local.DegreeA).Select(a => Joined(part => part.Alpha(a)))],
            [.. Enumerable.Range(0, local.DegreeB).Select(b => Joined(part => part.Beta(b)))]);
        return new(complex, local, [.. parts.SelectMany(part => part.UserQubit)]);
    }

    private static ViewShape ShapeOf(LocalStructure local) =>
        new(local.DegreeA, local.DegreeB, local.A0.Dimension, local.A1.Dimension, local.B0.Dimension, local.B1.Dimension);

    private static RecoveredComplex? Label(RecoveredClass[] classes, ViewShape shape, ParallelLines lines, LocalStructure? given, Effort effort)
    {
        effort.Met(Obstacle.NoLabels, classes[0].Views.Length);
        var (rows, columns) = (new LineGraph(classes, lines.Rows, lines.Columns), new LineGraph(classes, lines.Columns, lines.Rows));
        if (LabelSearch.Find(rows, given is null ? null : [given.A0, given.A1], effort) is not { } rowLabels
            || LabelSearch.Find(columns, given is null ? null : [given.B0, given.B1], effort) is not { } columnLabels)
        {
            return null;
        }
        int[] a = [.. Enumerable.Range(0, classes[0].VertexOf.Length).Select(qubit => rowLabels[rows.EdgeOf(qubit)])];
        int[] b = [.. Enumerable.Range(0, a.Length).Select(qubit => columnLabels[columns.EdgeOf(qubit)])];

        // A complex and its mirror image give the same code. The one whose rows run along the qubits is the user's.
        int[] first = classes[0].Views[0];
        return given is null && b[first[0]] == b[first[1]]
            ? Build([classes[0], classes[2], classes[1], classes[3]], b, a, shape.DegreeB, shape.DegreeA)
            : Build(classes, a, b, shape.DegreeA, shape.DegreeB);
    }

    private static RecoveredComplex? Build(RecoveredClass[] classes, int[] a, int[] b, int degreeA, int degreeB)
    {
        int size = classes[0].Views.Length, squares = degreeA * degreeB;
        int[] userQubit = [.. Enumerable.Repeat(-1, a.Length)];
        for (int qubit = 0; qubit < a.Length; qubit++)
            userQubit[(classes[0].VertexOf[qubit] * squares) + (a[qubit] * degreeB) + b[qubit]] = qubit;
        if (userQubit.Contains(-1))
            return null;

        LocalCode Code(int c, int[] along, int[] across, int length)
        {
            int[] line = [.. classes[c].Views[0].Where(qubit => across[qubit] == 0)];
            return new(length, Enumerable.Range(0, classes[c].Rank).Select(check =>
                line.Aggregate(0u, (word, qubit) => word | (((classes[c].Syndromes[qubit] >> check) & 1) << along[qubit]))));
        }
        int[] Corners(int c, int square) => [.. Enumerable.Range(0, size).Select(g => classes[c].VertexOf[userQubit[(g * squares) + square]])];
        int[][] alpha = [.. Enumerable.Range(0, degreeA).Select(label => Corners(1, label * degreeB))];
        int[][] beta = [.. Enumerable.Range(0, degreeB).Select(label => Corners(2, label))];

        // The user's own numbering of the vertices is kept if it fits. One in which α_0 and β_0 are the identity always does.
        bool fits = Enumerable.Range(0, a.Length).All(qubit => classes[3].VertexOf[qubit] is int corner
            && corner == beta[b[qubit]][classes[1].VertexOf[qubit]] && corner == alpha[a[qubit]][classes[2].VertexOf[qubit]]);
        try
        {
            var local = new LocalStructure(Code(0, a, b, degreeA), Code(3, a, b, degreeA), Code(0, b, a, degreeB), Code(3, b, a, degreeB));
            return new(fits ? new(alpha, beta) : new(Renumbered(alpha), Renumbered(beta)), local, userQubit);
        }
        catch (InputException)
        {
            // The lines of a wrong guess need not give commuting permutations, or local codes within the limits.
            return null;
        }
    }

    private static int[][] Renumbered(int[][] permutations)
    {
        var number = new int[permutations[0].Length];
        for (int g = 0; g < number.Length; g++)
            number[permutations[0][g]] = g;
        return [.. permutations.Select(permutation => Array.ConvertAll(permutation, image => number[image]))];
    }
}
