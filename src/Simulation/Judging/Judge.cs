using System.Runtime.CompilerServices;

namespace ActorDecoder.Simulation;

/// <summary>
/// Tells whether error + correction is a sum of stabilizers. Vectors are in the layout's order. For one thread at a time.
/// </summary>
/// <param name="code">The code.</param>
/// <param name="errors">The type of error.</param>
internal sealed class Judge(CssCode code, ErrorType errors)
{
    // Up to here the logical operators take milliseconds to find, and are then quicker than stripping.
    private const int SmallCode = 2_000;

    private static readonly ConditionalWeakTable<CssCode, Lazy<RowSpace>[]> StabilizerSpaces = [];

    private readonly ulong[] sum = new ulong[Bits.WordsFor(code.Qubits)];
    private ulong[]? syndrome;
    private VertexStripper? vertices;
    private EdgeStripper? edges;

    // Once elimination has been paid for, it is quicker than a small system that may well settle nothing.
    private bool eliminated;

    /// <summary>The number of logical operators that <see cref="FlippedLogicals"/> chooses from.</summary>
    public int LogicalQubits => code.Logicals!.X.Rows;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Verdict Of(DecodeStatus status, ReadOnlySpan<ulong> error, ReadOnlySpan<ulong> correction)
    {
        if (status != DecodeStatus.Converged)
            return Verdict.Stalled;
        return error.SequenceEqual(correction) ? Verdict.Success : OfSum(error, correction);
    }

    /// <summary>Judges an error + correction that may have a syndrome left, in which case it counts as stalled.</summary>
    public Verdict OfAnyResidual(ReadOnlySpan<ulong> vector)
    {
        if (Bits.IsZero(vector))
            return Verdict.Success;
        syndrome ??= new ulong[Bits.WordsFor(code.Checks(errors))];
        Array.Clear(syndrome);
        code.SyndromeMap(errors).Add(vector, syndrome);
        return Bits.IsZero(syndrome) ? OfResidual(vector) : Verdict.Stalled;
    }

    /// <summary>The logical qubits whose operators a vector flips. The code must be small enough to have them.</summary>
    public int[] FlippedLogicals(ReadOnlySpan<ulong> vector)
    {
        var logicals = code.Logicals!.Detecting(errors);
        List<int> flipped = [];
        for (int i = 0; i < logicals.Rows; i++)
        {
            if (Bits.Dot(logicals[i], vector))
                flipped.Add(i);
        }
        return [.. flipped];
    }

    /// <summary>
    /// Whether stripping and a small system show a vector without a syndrome to be a sum of stabilizers. A no proves nothing.
    /// </summary>
    public bool IsLocallyTrivial(ReadOnlySpan<ulong> vector)
    {
        if (code is not CodeLayout layout)
        {
            ulong[] left = [.. vector];
            return Strip(left) == 0 || (!eliminated && Stabilizers.Of(code, errors).SpanNearby(left));
        }
        vertices ??= new VertexStripper(layout, errors);
        vertices.Load(vector);
        return vertices.Strip() == 0 || (!eliminated && SmallSystem.Spans(layout, errors, vertices));
    }

    /// <summary>Lightens any vector by adding stabilizers, and returns the weight left, which bounds the least one.</summary>
    public int Strip(Span<ulong> vector)
    {
        if (code is not CodeLayout layout)
            return Stabilizers.Of(code, errors).Strip(vector);
        if (layout.Local.Construction == Construction.LiftedProduct)
        {
            edges ??= new EdgeStripper(layout, errors);
            return edges.Strip(vector);
        }
        vertices ??= new VertexStripper(layout, errors);
        vertices.Load(vector);
        int weight = vertices.Strip();
        vertices.Store(vector);
        return weight;
    }

    private Verdict OfSum(ReadOnlySpan<ulong> error, ReadOnlySpan<ulong> correction)
    {
        error.CopyTo(sum);
        Bits.Add(sum, correction);
        return OfResidual(sum);
    }

    // The residual has no syndrome.
    private Verdict OfResidual(ReadOnlySpan<ulong> residual)
    {
        if (code.Qubits > SmallCode && IsLocallyTrivial(residual))
            return Verdict.Success;
        if (code.Qubits > Limits.DimensionQubits)
            return Verdict.Undetermined;
        eliminated = true;
        if (code.Logicals?.Detecting(errors) is not { } logicals)
        {
            var stabilizers = StabilizerSpaces.GetValue(code, Spaces)[(int)errors].Value;
            return stabilizers.Contains(residual) ? Verdict.Success : Verdict.Logical;
        }
        for (int i = 0; i < logicals.Rows; i++)
        {
            if (Bits.Dot(logicals[i], residual))
                return Verdict.Logical;
        }
        return Verdict.Success;
    }

    // For X errors and for Z errors, the span of the stabilizers of their own type.
    private static Lazy<RowSpace>[] Spaces(CssCode code) =>
        [new(() => RowSpace.Of(code.CheckMatrix(ErrorType.Z))), new(() => RowSpace.Of(code.CheckMatrix(ErrorType.X)))];
}
