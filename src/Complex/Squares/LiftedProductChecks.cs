namespace ActorDecoder.Complex;

/// <summary>
/// The checks of Panteleev and Kalachev's lifted product code, which lie on the edges. With h_j the parity checks
/// of a_j and g_i the generators of b_i, a B-edge holds Z checks and an A-edge holds X checks.
/// </summary>
internal static class LiftedProductChecks
{
    /// <summary>The qubits of one check on an edge of the checking vertex g of class <paramref name="c"/>.</summary>
    public static List<int> Row(CodeLayout code, ErrorType errors, VertexClass c, int g, int check) =>
        errors == ErrorType.X
            ? OnColumn(code, c, g, r: check / code.Local.DegreeB, b: check % code.Local.DegreeB)
            : OnRow(code, c, g, a: check / code.Local.B(c).Dimension, s: check % code.Local.B(c).Dimension);

    // Row r of h_j on the shared column, and column b of g_i in row r of the block at each end.
    private static List<int> OnColumn(CodeLayout code, VertexClass c, int g, int r, int b)
    {
        List<int> qubits = [];
        foreach (int a in Word.Support(code.Local.A(c).Dual.Basis[r]))
            qubits.Add(code.Complex.Qubit(c, g, (a * code.Local.DegreeB) + b));
        foreach (var (end, vertex) in new[] { (c, g), (c.AcrossB(), code.Complex.NeighboursB(c, g)[b]) })
        {
            uint[] generators = code.Local.B(end).Basis;
            foreach (int s in Word.Support(SmallSpace.Apply(generators, 1u << b)))
                qubits.Add(code.FirstBlockQubit(end, vertex) + (r * generators.Length) + s);
        }
        return qubits;
    }

    // Row s of g_i on the shared row, and column a of h_j in column s of the block at each end.
    private static List<int> OnRow(CodeLayout code, VertexClass c, int g, int a, int s)
    {
        List<int> qubits = [];
        uint[] generators = code.Local.B(c).Basis;
        foreach (int b in Word.Support(generators[s]))
            qubits.Add(code.Complex.Qubit(c, g, (a * code.Local.DegreeB) + b));
        foreach (var (end, vertex) in new[] { (c, g), (c.AcrossA(), code.Complex.NeighboursA(c, g)[a]) })
        {
            foreach (int r in Word.Support(SmallSpace.Apply(code.Local.A(end).Dual.Basis, 1u << a)))
                qubits.Add(code.FirstBlockQubit(end, vertex) + (r * generators.Length) + s);
        }
        return qubits;
    }
}
