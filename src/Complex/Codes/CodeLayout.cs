using System.Runtime.CompilerServices;

namespace ActorDecoder.Complex;

/// <summary>
/// A code in the order that the decoders work in. Qubits: the squares, then a lifted product's blocks by class
/// and vertex. Checks: by checking class, then by vertex, so that a vertex's syndrome is one field of bits.
/// </summary>
internal sealed class CodeLayout
{
    private readonly int[] blockStart = new int[5];
    private readonly int[] checkBits = new int[4], checkStart = new int[4];
    private readonly Lazy<Logicals?> logicals;
    private readonly Lazy<int?> dimension;
    private readonly SyndromeMap?[] syndromeMaps = new SyndromeMap?[2];

    public CodeLayout(SquareComplex complex, LocalStructure local)
    {
        (Complex, Local) = (complex, local);
        long qubits = complex.Squares;
        foreach (var c in VertexClasses.All)
        {
            blockStart[(int)c] = (int)qubits;
            qubits += (long)complex.Size * local.BlockQubits(c);
            checkBits[(int)c] = local.CheckBits(c.Checks(ErrorType.X) ? ErrorType.X : ErrorType.Z, c);
            checkStart[(int)c] = c >= VertexClass.V10 ? complex.Size * checkBits[(int)c.Diagonal()] : 0;
        }
        if (qubits > Limits.Qubits)
            throw new InputException($"the code has {qubits:N0} qubits; the limit is {Limits.Qubits:N0}");
        blockStart[4] = (int)qubits;
        logicals = new(() => Qubits > Limits.LogicalQubits ? null : Logicals.Find(CheckMatrix(ErrorType.Z), CheckMatrix(ErrorType.X)));
        dimension = new(() => Qubits > Limits.DimensionQubits ? null
            : Qubits - new[] { ErrorType.X, ErrorType.Z }.AsParallel().Sum(errors => RowSpace.Of(CheckMatrix(errors)).Rank));
    }

    public SquareComplex Complex { get; }

    public LocalStructure Local { get; }

    public int Qubits => blockStart[4];

    /// <summary>The number k of logical qubits, or null where elimination is not affordable.</summary>
    public int? Dimension => dimension.Value;

    /// <summary>The logical operators, or null where elimination is not affordable.</summary>
    public Logicals? Logicals => logicals.Value;

    /// <summary>The length of a syndrome of such errors.</summary>
    public int Checks(ErrorType errors) => Complex.Size * (CheckBits(errors.OutputClass()) + CheckBits(errors.OutputClass().Diagonal()));

    /// <summary>The syndrome bits of one vertex, for the type of error that its class checks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int CheckBits(VertexClass c) => checkBits[(int)c];

    /// <summary>Where the bits of vertex g of class <paramref name="c"/> start in a syndrome.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int FirstCheck(VertexClass c, int g) => checkStart[(int)c] + (g * checkBits[(int)c]);

    /// <summary>The first qubit of the block M_v at vertex g of class <paramref name="c"/>.</summary>
    public int FirstBlockQubit(VertexClass c, int g) => blockStart[(int)c] + (g * Local.BlockQubits(c));

    public SyndromeMap SyndromeMap(ErrorType errors) => syndromeMaps[(int)errors] ??= new SyndromeMap(this, errors);

    /// <summary>The matrix that detects such errors: <c>hz</c> for X errors, <c>hx</c> for Z errors.</summary>
    public SparseMatrix CheckMatrix(ErrorType errors) => SparseMatrix.FromRows(Qubits, CheckRows(errors));

    /// <summary>The rows of <see cref="CheckMatrix"/> one by one, with their qubits in no particular order.</summary>
    public IEnumerable<List<int>> CheckRows(ErrorType errors) =>
        from c in errors.CheckingClasses().ToArray()
        from g in Enumerable.Range(0, Complex.Size)
        from check in Enumerable.Range(0, CheckBits(c))
        select Local.Construction == Construction.Tanner ? TannerCheck(errors, c, g, check) : LiftedProductChecks.Row(this, errors, c, g, check);

    private List<int> TannerCheck(ErrorType errors, VertexClass c, int g, int check)
    {
        List<int> qubits = [];
        foreach (int square in Word.Support(Local.View(errors, c).Checks[check]))
            qubits.Add(Complex.Qubit(c, g, square));
        return qubits;
    }
}
