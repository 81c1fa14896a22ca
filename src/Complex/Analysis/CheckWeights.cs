namespace ActorDecoder.Complex;

/// <summary>The rows of one check matrix, and the weights of the lightest and the heaviest.</summary>
internal sealed record CheckWeights(int Rows, int Least, int Most)
{
    public static CheckWeights Of(QuantumCode code, ErrorType errors)
    {
        // All vertices of a class have checks of the same weights, which spares a large code its matrix.
        int[] weights = code is { Css: CodeLayout layout, Order: null }
            ? [.. errors.CheckingClasses().ToArray().SelectMany(c => AtOneVertex(layout, errors, c))]
            : OfEachRow(code.CheckMatrix(errors));
        return new(code.SyndromeLength(errors), weights.DefaultIfEmpty().Min(), weights.DefaultIfEmpty().Max());
    }

    private static int[] OfEachRow(SparseMatrix matrix) =>
        [.. Enumerable.Range(0, matrix.Rows).Select(row => matrix[row].Length)];

    private static IEnumerable<int> AtOneVertex(CodeLayout code, ErrorType errors, VertexClass c) =>
        code.Local.Construction == Construction.Tanner
            ? code.Local.View(errors, c).Checks.Select(Word.Weight)
            : Enumerable.Range(0, code.CheckBits(c)).Select(check => LiftedProductChecks.Row(code, errors, c, 0, check).Count);
}
