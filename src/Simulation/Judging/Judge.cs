using System.Runtime.CompilerServices;

namespace ActorDecoder.Simulation;

/// <summary>
/// Tells whether error + correction is a sum of stabilizers. Vectors are in the layout's order. For one thread at a time.
/// </summary>
/// <param name="code">The code.</param>
/// <param name="errors">The type of error.</param>
internal sealed class Judge(CodeLayout code, ErrorType errors)
{
    // Up to here the logical operators take milliseconds to find, and are then quicker than stripping.
    private const int SmallCode = 2_000;

    private static readonly ConditionalWeakTable<CodeLayout, Lazy<RowSpace>[]> StabilizerSpaces = [];

    private readonly ulong[] residual = new ulong[Bits.WordsFor(code.Qubits)];
    private ulong[]? syndrome;
    private VertexStripper? vertices;
    private EdgeStripper? edges;

    // Once elimination has been paid for, it is quicker than a small system that may well settle nothing.
    private bool eliminated;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Verdict Of(DecodeStatus status, ReadOnlySpan<ulong> error, ReadOnlySpan<ulong> correction)
    {
        if (status != DecodeStatus.Converged)
            return Verdict.Stalled;
        return error.SequenceEqual(correction) ? Verdict.Success : OfSum(error, correction);
    }

    /// <summary>Judges a correction of which no decoder has said whether it has the error's syndrome.</summary>
    public Verdict Of(ReadOnlySpan<ulong> error, ReadOnlySpan<ulong> correction)
    {
        error.CopyTo(residual);
        Bits.Add(residual, correction);
        syndrome ??= new ulong[Bits.WordsFor(code.Checks(errors))];
        Array.Clear(syndrome);
        code.SyndromeMap(errors).Add(residual, syndrome);
        return Bits.IsZero(syndrome) ? Of(DecodeStatus.Converged, error, correction) : Verdict.Stalled;
    }

    /// <summary>
    /// Whether stripping and a small system show a vector without a syndrome to be a sum of stabilizers. A no proves nothing.
    /// </summary>
    public bool IsLocallyTrivial(ReadOnlySpan<ulong> vector)
    {
        vertices ??= new VertexStripper(code, errors);
        vertices.Load(vector);
        return vertices.Strip() == 0 || (!eliminated && SmallSystem.Spans(code, errors, vertices));
    }

    /// <summary>Lightens any vector by adding stabilizers, and returns the weight left, which bounds the least one.</summary>
    public int Strip(Span<ulong> vector)
    {
        if (code.Local.Construction == Construction.LiftedProduct)
            return (edges ??= new EdgeStripper(code, errors)).Strip(vector);
        vertices ??= new VertexStripper(code, errors);
        vertices.Load(vector);
        int weight = vertices.Strip();
        vertices.Store(vector);
        return weight;
    }

    private Verdict OfSum(ReadOnlySpan<ulong> error, ReadOnlySpan<ulong> correction)
    {
        error.CopyTo(residual);
        Bits.Add(residual, correction);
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
    private static Lazy<RowSpace>[] Spaces(CodeLayout code) =>
        [new(() => RowSpace.Of(code.CheckMatrix(ErrorType.Z))), new(() => RowSpace.Of(code.CheckMatrix(ErrorType.X)))];
}
