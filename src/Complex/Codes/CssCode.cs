namespace ActorDecoder.Complex;

/// <summary>
/// What every CSS code has, with its qubits and checks in the order that the decoders work in. A code on a square complex
/// is a <see cref="CodeLayout"/>, and any other is a <see cref="MatrixCode"/>. Immutable and safe to share.
/// </summary>
internal abstract class CssCode
{
    private readonly Lazy<Logicals?> logicals;
    private readonly Lazy<int?> dimension;
    private readonly SyndromeMap?[] syndromeMaps = new SyndromeMap?[2];

    protected CssCode()
    {
        logicals = new(FindLogicals);
        dimension = new(FindDimension);
    }

    public abstract int Qubits { get; }

    /// <summary>The number k of logical qubits, or null where elimination is not affordable.</summary>
    public int? Dimension => dimension.Value;

    /// <summary>The logical operators, or null where elimination is not affordable.</summary>
    public Logicals? Logicals => logicals.Value;

    /// <summary>The length of a syndrome of such errors.</summary>
    public abstract int Checks(ErrorType errors);

    /// <summary>
    /// The matrix that detects such errors: <c>hz</c> for X errors, <c>hx</c> for Z errors. It may be built anew by each call.
    /// </summary>
    public abstract SparseMatrix CheckMatrix(ErrorType errors);

    /// <summary>
    /// For each row of <see cref="CheckMatrix"/>, a label from 0 that is equal for the checks of one vertex.
    /// Null where the code names no vertices, so that a decoder must group the checks itself.
    /// </summary>
    public abstract int[]? VertexOfCheck(ErrorType errors);

    public SyndromeMap SyndromeMap(ErrorType errors) => syndromeMaps[(int)errors] ??= new SyndromeMap(this, errors);

    private Logicals? FindLogicals() =>
        Qubits > Limits.LogicalQubits ? null : Logicals.Find(CheckMatrix(ErrorType.Z), CheckMatrix(ErrorType.X));

    private int? FindDimension()
    {
        if (Qubits > Limits.DimensionQubits)
            return null;
        int ranks = Enum.GetValues<ErrorType>().AsParallel().Sum(errors => RowSpace.Of(CheckMatrix(errors)).Rank);
        return Qubits - ranks;
    }
}
