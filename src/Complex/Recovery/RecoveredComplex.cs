namespace ActorDecoder.Complex;

/// <summary>A complex with local codes, proposed for a pair of matrices.</summary>
/// <param name="Complex">The complex.</param>
/// <param name="Local">Its local codes.</param>
/// <param name="UserQubit">The matrices' column for each of its squares.</param>
internal sealed record RecoveredComplex(SquareComplex Complex, LocalStructure Local, int[] UserQubit)
{
    private const int Attempts = 24;

    /// <summary>The complexes on these vertices, with the <paramref name="given"/> local codes if there are any.</summary>
    public static IEnumerable<RecoveredComplex> On(
        RecoveredClass[] classes, LocalStructure? given, SearchBudget budget, ObstacleLog obstacles)
    {
        foreach (var shape in ViewShape.Fitting(classes).Where(shape => given is null || shape == ShapeOf(given)))
        {
            for (int attempt = 0; attempt < Attempts; attempt++)
            {
                var lines = new ParallelLines(classes[0].VertexOf.Length);
                if (lines.Find(classes, shape, attempt, budget))
                {
                    obstacles.Met(Obstacle.NoLabels, classes[0].Views.Length);
                    if (Label(classes, shape, lines, given, budget)?.Build() is { } complex)
                        yield return complex;
                }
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

    /// <summary>Numbers the rows and the columns, or returns null if no numbers give a class the same local codes.</summary>
    private static LabelledSquares? Label(
        RecoveredClass[] classes, ViewShape shape, ParallelLines lines, LocalStructure? given, SearchBudget budget)
    {
        var rows = new LineGraph(classes, lines.Rows, lines.Columns);
        var columns = new LineGraph(classes, lines.Columns, lines.Rows);
        if (LabelSearch.Find(rows, given is null ? null : [given.A0, given.A1], budget) is not { } rowLabels)
            return null;
        if (LabelSearch.Find(columns, given is null ? null : [given.B0, given.B1], budget) is not { } columnLabels)
            return null;
        var qubits = Enumerable.Range(0, classes[0].VertexOf.Length);
        int[] a = [.. qubits.Select(qubit => rowLabels[rows.EdgeOf(qubit)])];
        int[] b = [.. qubits.Select(qubit => columnLabels[columns.EdgeOf(qubit)])];

        // A complex and its mirror image give the same code. The one whose rows run along the qubits is the user's.
        int[] first = classes[0].Views[0];
        return given is null && b[first[0]] == b[first[1]]
            ? new([classes[0], classes[2], classes[1], classes[3]], b, a, shape.DegreeB, shape.DegreeA)
            : new(classes, a, b, shape.DegreeA, shape.DegreeB);
    }
}
