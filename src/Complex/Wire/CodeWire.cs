namespace ActorDecoder.Complex;

/// <summary>
/// The binary form of any code, which spares another node its files and the recovery of its complex.
/// Reading checks all that a decoder relies on to stay within its arrays.
/// </summary>
internal static class CodeWire
{
    public static void Write(WireWriter writer, QuantumCode code)
    {
        writer.Text(code.Name);
        writer.Flag(code.HasComplex);
        if (code.WhyNoComplex is { } reason)
        {
            writer.Text(reason);
            writer.Matrix(code.CheckMatrix(ErrorType.Z));
            writer.Matrix(code.CheckMatrix(ErrorType.X));
            return;
        }
        WriteComplex(writer, code.Layout.Complex);
        WriteLocal(writer, code.Layout.Local);
        writer.Flag(code.Order is not null);
        if (code.Order is { } order)
            WriteOrder(writer, order);
    }

    /// <exception cref="WireException">The bytes break the format.</exception>
    /// <exception cref="InputException">They describe no valid code, or one past the limits.</exception>
    public static QuantumCode Read(WireReader reader)
    {
        string name = reader.Text();
        if (!reader.Flag())
            return ReadMatrixCode(reader, name);
        var complex = new SquareComplex(ReadPermutations(reader), ReadPermutations(reader));
        var local = ReadLocal(reader);
        var code = new QuantumCode(name, complex, local);
        return reader.Flag() ? new QuantumCode(name, complex, local, ReadOrder(reader, code.Css)) : code;
    }

    /// <summary>Writes only what a vertex knows of the code.</summary>
    public static void WriteLocal(WireWriter writer, LocalStructure local)
    {
        foreach (var code in (ReadOnlySpan<LocalCode>)[local.A0, local.A1, local.B0, local.B1])
        {
            writer.Number(code.Length);
            writer.Array<uint>(code.Echelon);
        }
        writer.Number((int)local.Construction);
    }

    public static LocalStructure ReadLocal(WireReader reader) => new(
        a0: ReadLocalCode(reader),
        a1: ReadLocalCode(reader),
        b0: ReadLocalCode(reader),
        b1: ReadLocalCode(reader),
        reader.Choice<Construction>());

    private static QuantumCode ReadMatrixCode(WireReader reader, string name)
    {
        string reason = reader.Text();
        var pair = new CheckPair(reader.Matrix(Limits.MatrixSide), reader.Matrix(Limits.MatrixSide), name);
        if (pair.Fault() is { } fault)
            throw new WireException(fault);
        return new QuantumCode(name, new MatrixCode(pair.Hx, pair.Hz), reason);
    }

    private static void WriteComplex(WireWriter writer, SquareComplex complex)
    {
        writer.Number(complex.DegreeA);
        for (int a = 0; a < complex.DegreeA; a++)
            writer.Array<int>(complex.Alpha(a));
        writer.Number(complex.DegreeB);
        for (int b = 0; b < complex.DegreeB; b++)
            writer.Array<int>(complex.Beta(b));
    }

    private static int[][] ReadPermutations(WireReader reader) => reader.List(Limits.Degree, each => each.Array<int>());

    private static LocalCode ReadLocalCode(WireReader reader)
    {
        int length = reader.Int(Limits.Degree);
        uint[] rows = reader.Array<uint>(length);
        if (rows.Any(row => (ulong)row >> length != 0))
            throw new WireException("a local codeword is longer than its code");
        return new LocalCode(length, rows);
    }

    private static void WriteOrder(WireWriter writer, UserOrder order)
    {
        writer.Array<int>(order.UserQubit);
        foreach (var checks in (ReadOnlySpan<UserChecks>)[order.Hx, order.Hz])
        {
            writer.Matrix(checks.Matrix);
            writer.Matrix(checks.ToLayout);
            writer.Matrix(checks.FromLayout);
        }
    }

    private static UserOrder ReadOrder(WireReader reader, CssCode code)
    {
        int[] userQubit = reader.Array<int>(code.Qubits);
        if (userQubit.Length != code.Qubits || !userQubit.Order().SequenceEqual(Enumerable.Range(0, code.Qubits)))
            throw new WireException("the order of a code's qubits is no permutation");
        return new UserOrder(userQubit, ReadChecks(reader, code, ErrorType.Z), ReadChecks(reader, code, ErrorType.X));
    }

    private static UserChecks ReadChecks(WireReader reader, CssCode code, ErrorType errors)
    {
        int own = code.Checks(errors);
        var given = reader.Matrix(code.Qubits);
        var toLayout = reader.Matrix(own);
        var fromLayout = reader.Matrix(given.Rows);
        bool fits = given.Columns == code.Qubits
            && (toLayout.Rows, toLayout.Columns) == (given.Rows, own)
            && (fromLayout.Rows, fromLayout.Columns) == (own, given.Rows);
        return fits ? new UserChecks(given, toLayout, fromLayout) : throw new WireException("a code's matrices do not fit it");
    }
}
