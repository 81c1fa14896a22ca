namespace ActorDecoder.Complex;

/// <summary>How qubits and checks are laid on the complex.</summary>
internal enum Construction
{
    Tanner,
    LiftedProduct,
}

/// <summary>All that a vertex knows of the code: the four local codes and the construction, but nothing of the complex.</summary>
internal sealed class LocalStructure
{
    private readonly ViewCode[] views = new ViewCode[8];
    private LocalStructure? tanner;

    public LocalStructure(LocalCode a0, LocalCode a1, LocalCode b0, LocalCode b1, Construction construction = Construction.Tanner)
    {
        (A0, A1, B0, B1, Construction) = (a0, a1, b0, b1, construction);
        if (a0.Length != a1.Length || b0.Length != b1.Length)
            throw new InputException("the local codes a0 and a1 must have one length, and so must b0 and b1");
        Limits.CheckComplex(1, DegreeA, DegreeB);
        foreach (var c in VertexClasses.All)
        {
            int bits = Math.Max(A(c).Dimension * B(c).Dimension, A(c).Dual.Dimension * B(c).Dual.Dimension);
            if (bits > Limits.LocalSyndromeBits)
            {
                throw new InputException(
                    $"the local codes give {c} a local syndrome of {bits} bits; the limit is {Limits.LocalSyndromeBits}. "
                    + "Given as its two check matrices, the code loads for soft and bposd");
            }
        }

        // Equal view codes are one object, so that they share their tables.
        ViewCode Shared(LocalCode columns, LocalCode rows) =>
            views.FirstOrDefault(view => view is not null && view.Has(columns, rows)) ?? new ViewCode(columns, rows);
        foreach (var c in VertexClasses.All)
        {
            views[(int)c] = Shared(A(c), B(c));
            views[4 + (int)c] = Shared(A(c).Dual, B(c).Dual);
        }
    }

    public LocalCode A0 { get; }

    public LocalCode A1 { get; }

    public LocalCode B0 { get; }

    public LocalCode B1 { get; }

    public Construction Construction { get; }

    public int DegreeA => A0.Length;

    public int DegreeB => B0.Length;

    public int Squares => DegreeA * DegreeB;

    /// <summary>Whether a view needs a <see cref="UInt128"/> in place of a <see cref="ulong"/>.</summary>
    public bool IsWide => Squares > 64;

    /// <summary>The most bits of a local syndrome at any checking vertex of the Tanner code.</summary>
    public int LargestSyndromeBits => VertexClasses.All.ToArray()
        .Max(c => View(c.Checks(ErrorType.X) ? ErrorType.X : ErrorType.Z, c).SyndromeBits);

    /// <summary>The Tanner code's structure on the same local codes.</summary>
    public LocalStructure AsTanner() => tanner ??= Construction == Construction.Tanner ? this : new(A0, A1, B0, B1);

    /// <summary>The code a_j on the columns of V_ij.</summary>
    public LocalCode A(VertexClass c) => ((int)c & 1) == 0 ? A0 : A1;

    /// <summary>The code b_i on the rows of V_ij.</summary>
    public LocalCode B(VertexClass c) => ((int)c & 2) == 0 ? B0 : B1;

    /// <summary>D_ij: from the local codes for X errors, and from their duals for Z errors.</summary>
    public ViewCode View(ErrorType errors, VertexClass c) => views[(4 * (int)errors) + (int)c];

    /// <summary>The qubits of a lifted product's block M_v; none in a Tanner code. Entry (r, s) is bit r·kB + s.</summary>
    public int BlockQubits(VertexClass c) => Construction == Construction.Tanner ? 0 : A(c).Dual.Dimension * B(c).Dimension;

    /// <summary>
    /// The syndrome bits that a checking vertex is given: its local syndrome or, in a lifted product, S_v.
    /// There B-edge b's check r is bit r·ΔB + b, and A-edge a's check s is bit a·kB + s.
    /// </summary>
    public int CheckBits(ErrorType errors, VertexClass c)
    {
        if (Construction == Construction.Tanner)
            return View(errors, c).SyndromeBits;
        return errors == ErrorType.X ? A(c).Dual.Dimension * DegreeB : DegreeA * B(c).Dimension;
    }

    /// <summary>The edges with checks at a vertex of a lifted product: its B-edges for X errors, else its A-edges.</summary>
    public int CheckEdges(ErrorType errors) => errors == ErrorType.X ? DegreeB : DegreeA;

    /// <summary>The label of the edge that holds one of a lifted product's <see cref="CheckBits"/>.</summary>
    public int EdgeOfCheck(ErrorType errors, VertexClass c, int check) =>
        errors == ErrorType.X ? check % DegreeB : check / B(c).Dimension;
}
