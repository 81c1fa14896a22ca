namespace ActorDecoder.Decoding;

/// <summary>
/// Many shots' syndromes of one type of error, and room for their results. Each shot has a row, in the order that
/// decoders work in.
/// </summary>
internal sealed class ShotBatch(int syndromeBits, int correctionBits, ErrorType errors, int capacity, bool keepMismatch)
{
    public const int MaxShots = Limits.BatchShots;

    public ShotBatch(Problem problem, ErrorType errors, int capacity, bool keepMismatch)
        : this(problem.SyndromeBits(errors), problem.CorrectionBits, errors, capacity, keepMismatch)
    {
    }

    public ErrorType Errors => errors;

    public BitMatrix Syndromes { get; } = new(capacity, syndromeBits);

    public BitMatrix Corrections { get; } = new(capacity, correctionBits);

    public Outcome[] Outcomes { get; } = new Outcome[capacity];

    /// <summary>For each shot, |Z| at the start and after each round; null if nobody wants it.</summary>
    public List<int>[]? Mismatch { get; } =
        keepMismatch ? [.. Enumerable.Range(0, capacity).Select(_ => new List<int>())] : null;

    public void ClearResults(int shots)
    {
        Corrections.FirstRows(shots).Clear();
        Outcomes.AsSpan(0, shots).Clear();
        for (int shot = 0; Mismatch is not null && shot < shots; shot++)
            Mismatch[shot].Clear();
    }
}
