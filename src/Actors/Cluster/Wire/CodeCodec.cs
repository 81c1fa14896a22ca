namespace ActorDecoder.Actors;

/// <summary>
/// The binary form of a code, which spares the workers a code file. Reading it makes the same checks as reading one.
/// </summary>
internal static class CodeCodec
{
    public static void Write(WireWriter writer, LocalStructure local)
    {
        foreach (var code in (ReadOnlySpan<LocalCode>)[local.A0, local.A1, local.B0, local.B1])
        {
            writer.Number(code.Length);
            writer.Array<uint>(code.Echelon);
        }
        writer.Number((int)local.Construction);
    }

    public static LocalStructure ReadLocal(WireReader r) =>
        new(ReadLocalCode(r), ReadLocalCode(r), ReadLocalCode(r), ReadLocalCode(r), r.Choice<Construction>());

    public static void Write(WireWriter writer, LoadCode load)
    {
        var complex = load.Complex;
        int Image(int g, int edge) => VertexId.Point(complex.Neighbour(VertexId.Of(VertexClass.V00, g), edge));
        void Permutations(int firstEdge, int degree) => writer.List(
            [.. Enumerable.Range(firstEdge, degree)],
            (w, edge) => w.Array<int>([.. Enumerable.Range(0, complex.Size).Select(g => Image(g, edge))]));

        Permutations(0, complex.DegreeA);
        Permutations(complex.DegreeA, complex.DegreeB);
        Write(writer, load.Local);
    }

    public static LoadCode ReadCode(WireReader reader) =>
        new(new SquareComplex(ReadPermutations(reader), ReadPermutations(reader)), ReadLocal(reader));

    private static int[][] ReadPermutations(WireReader reader) => reader.List(Limits.Degree, r => r.Array<int>());

    private static LocalCode ReadLocalCode(WireReader reader)
    {
        int length = reader.Int(Limits.Degree);
        uint[] rows = reader.Array<uint>(length);
        return rows.All(row => (ulong)row >> length == 0)
            ? new(length, rows) : throw new WireException("a local code's word is longer than the code");
    }
}
