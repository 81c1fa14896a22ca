namespace ActorDecoder.Complex;

/// <summary>The degrees of a complex and the dimensions of its four local codes.</summary>
internal sealed record ViewShape(int DegreeA, int DegreeB, int A0, int A1, int B0, int B1)
{
    /// <summary>The rank of the checks of class <paramref name="c"/> on one column.</summary>
    public int ColumnRank(int c) => (VertexClass)c switch
    {
        VertexClass.V00 => A0,
        VertexClass.V01 => DegreeA - A1,
        VertexClass.V10 => DegreeA - A0,
        _ => A1,
    };

    /// <summary>The rank of the checks of class <paramref name="c"/> on one row.</summary>
    public int RowRank(int c) => (VertexClass)c switch
    {
        VertexClass.V00 => B0,
        VertexClass.V01 => DegreeB - B0,
        VertexClass.V10 => DegreeB - B1,
        _ => B1,
    };

    /// <summary>The shapes that give the classes their ranks and let neighbours share whole lines, squarest first.</summary>
    public static IEnumerable<ViewShape> Fitting(RecoveredClass[] classes)
    {
        int squares = classes[0].Views[0].Length;

        // What V00 shares with a neighbour is some whole lines, so a line's length divides this.
        int Shared(int c) => classes[0].Views
            .SelectMany(view => view.CountBy(qubit => classes[c].VertexOf[qubit]), (_, cell) => cell.Value)
            .Distinct().Aggregate((one, other) => (int)BigInteger.GreatestCommonDivisor(one, other));
        var (inRows, inColumns) = (Shared((int)VertexClass.V01), Shared((int)VertexClass.V10));
        return from degreeA in Enumerable.Range(2, Limits.Degree - 1)
               let degreeB = squares / degreeA
               where degreeA * degreeB == squares && degreeB is >= 2 and <= Limits.Degree
               where inColumns % degreeA == 0 && inRows % degreeB == 0
               from a0 in Enumerable.Range(1, degreeA - 1)
               from a1 in Enumerable.Range(1, degreeA - 1)
               let shape = new ViewShape(degreeA, degreeB, a0, a1, classes[0].Rank / a0, classes[3].Rank / a1)
               where Enumerable.Range(0, 4).All(c => shape.ColumnRank(c) * shape.RowRank(c) == classes[c].Rank)
               orderby degreeA + degreeB
               select shape;
    }
}
