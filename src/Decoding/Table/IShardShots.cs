namespace ActorDecoder.Decoding;

/// <summary>
/// The errors of a range of vertices in one batch at a time, for a simulation in which the worker that runs those vertices
/// gives them their syndromes and keeps their corrections, in place of the coordinator. For one thread at a time.
/// </summary>
/// <remarks>
/// The decoder's schedule then reads neither. Its vertices take their syndromes in its first step, and it ends a job that has
/// a <see cref="DecodeJob.Source"/> with a step of the kind <see cref="StepKind.Residual"/>.
/// </remarks>
internal interface IShardShots
{
    /// <summary>Starts a batch, with no errors.</summary>
    void Begin(int shots);

    /// <summary>Adds errors to a shot. It drops those that none of its vertices sees.</summary>
    void AddErrors(int shot, ReadOnlySpan<int> qubits);

    /// <summary>The vertices' inputs for the first step, which last until the next batch.</summary>
    IReadOnlyList<Parcel> FirstInputs();

    /// <summary>Takes what the vertices report in <see cref="Outbox.Corrections"/>.</summary>
    void AddCorrections(IReadOnlyList<Parcel> parcels);

    /// <summary>
    /// Error + correction on the qubits that these vertices correct, written as corrections are. Each qubit is corrected by one
    /// vertex, so the residuals of all ranges add up to that of the whole code.
    /// </summary>
    IReadOnlyList<Parcel> Residuals();
}
