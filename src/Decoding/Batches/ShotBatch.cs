namespace ActorDecoder.Decoding;

/// <summary>How one shot went. <see cref="DecodeResult"/> explains the fields.</summary>
internal struct Outcome
{
    public DecodeStatus Status;
    public DecodeStage Stage;
    public int Rounds, Flips, Hops;
    public long AMessages, BMessages, Bits;

    /// <summary>Those of the messages that a vertex only passed on towards the diagonal.</summary>
    public long Relayed;
}

/// <summary>Many shots' syndromes of one type of error, and room for their results: a row for each shot, in the layout's order.</summary>
internal sealed class ShotBatch(CodeLayout code, ErrorType errors, int capacity, bool keepMismatch)
{
    public const int MaxShots = Limits.BatchShots;

    public ErrorType Errors => errors;

    public BitMatrix Syndromes { get; } = new(capacity, code.Checks(errors));

    public BitMatrix Corrections { get; } = new(capacity, code.Qubits);

    public Outcome[] Outcomes { get; } = new Outcome[capacity];

    /// <summary>For each shot, |Z| at the start and after each round; null if nobody wants it.</summary>
    public List<int>[]? Mismatch { get; } = keepMismatch ? [.. Enumerable.Range(0, capacity).Select(_ => new List<int>())] : null;

    public void ClearResults(int shots)
    {
        Corrections.FirstRows(shots).Clear();
        Outcomes.AsSpan(0, shots).Clear();
        foreach (var weights in Mismatch.AsSpan(0, Mismatch is null ? 0 : shots))
            weights.Clear();
    }
}
