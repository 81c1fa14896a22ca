using System.Runtime.CompilerServices;

namespace ActorDecoder.Complex;

/// <summary>
/// A code on a square complex, in the order that the decoders work in. Qubits: the squares, then a lifted product's blocks
/// by class and vertex. Checks: by checking class, then by vertex, so that a vertex's syndrome is one field of bits.
/// </summary>
internal sealed class CodeLayout : CssCode
{
    // Each is indexed by the class.
    private readonly int[] blockStart = new int[4], checkBits = new int[4], checkStart = new int[4];

    public CodeLayout(SquareComplex complex, LocalStructure local)
    {
        (Complex, Local) = (complex, local);
        long qubits = complex.Squares;
        foreach (var c in VertexClasses.All)
        {
            blockStart[(int)c] = (int)qubits;
            qubits += (long)complex.Size * local.BlockQubits(c);
            checkBits[(int)c] = local.CheckBits(c.Checks(ErrorType.X) ? ErrorType.X : ErrorType.Z, c);

            // V00 and V01 come first in their matrices, and the class across the diagonal follows.
            checkStart[(int)c] = c >= VertexClass.V10 ? complex.Size * checkBits[(int)c.Diagonal()] : 0;
        }
        if (qubits > Limits.Qubits)
            throw new InputException($"the code has {qubits:N0} qubits; the limit is {Limits.Qubits:N0}; use a smaller complex");
        Qubits = (int)qubits;
    }

    public SquareComplex Complex { get; }

    public LocalStructure Local { get; }

    public override int Qubits { get; }

    public override int Checks(ErrorType errors) =>
        Complex.Size * (CheckBits(errors.OutputClass()) + CheckBits(errors.OutputClass().Diagonal()));

    /// <summary>The syndrome bits of one vertex, for the type of error that its class checks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int CheckBits(VertexClass c) => checkBits[(int)c];

    /// <summary>Where the bits of vertex g of class <paramref name="c"/> start in a syndrome.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int FirstCheck(VertexClass c, int g) => checkStart[(int)c] + (g * checkBits[(int)c]);

    /// <summary>The first qubit of the block M_v at vertex g of class <paramref name="c"/>.</summary>
    public int FirstBlockQubit(VertexClass c, int g) => blockStart[(int)c] + (g * Local.BlockQubits(c));

    public override SparseMatrix CheckMatrix(ErrorType errors) => SparseMatrix.FromRows(Qubits, CheckRows(errors));

    /// <summary>
    /// In a Tanner code, the first checking class has the labels 0 to m − 1, and the second m to 2m − 1. The checks of a lifted
    /// product lie on the edges, so there each edge has a label.
    /// </summary>
    public override int[] VertexOfCheck(ErrorType errors)
    {
        int labelsPerVertex = Local.Construction == Construction.Tanner ? 1 : Local.CheckEdges(errors);
        var labels = new int[Checks(errors)];
        int firstLabel = 0;
        foreach (var c in errors.CheckingClasses())
        {
            for (int g = 0; g < Complex.Size; g++, firstLabel += labelsPerVertex)
            {
                for (int check = 0; check < CheckBits(c); check++)
                {
                    int edge = labelsPerVertex == 1 ? 0 : Local.EdgeOfCheck(errors, c, check);
                    labels[FirstCheck(c, g) + check] = firstLabel + edge;
                }
            }
        }
        return labels;
    }

    /// <summary>The rows of <see cref="CheckMatrix"/> one by one, with their qubits in no particular order.</summary>
    public IEnumerable<List<int>> CheckRows(ErrorType errors) =>
        from c in errors.CheckingClasses().ToArray()
        from g in Enumerable.Range(0, Complex.Size)
        from check in Enumerable.Range(0, CheckBits(c))
        select Local.Construction == Construction.Tanner
            ? TannerCheck(errors, c, g, check)
            : LiftedProductChecks.Row(this, errors, c, g, check);

    private List<int> TannerCheck(ErrorType errors, VertexClass c, int g, int check)
    {
        List<int> qubits = [];
        foreach (int square in Word.Support(Local.View(errors, c).Checks[check]))
            qubits.Add(Complex.Qubit(c, g, square));
        return qubits;
    }
}
