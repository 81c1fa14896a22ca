namespace ActorDecoder.Decoding;

/// <summary>
/// Lets the holder of a range of vertices give them their syndromes and keep their corrections, in place of the coordinator.
/// A decoder can offer this if its schedule reads neither, and if its vertices take their syndromes in its first step.
/// </summary>
internal interface IShardShots
{
    /// <summary>A vector over the qubits: those whose errors change the syndrome of one of the vertices.</summary>
    ulong[] QubitsChecked(int firstVertex, int endVertex);

    /// <summary>
    /// The qubits whose corrections the vertices report. They are among those checked, and each belongs to just one vertex.
    /// </summary>
    ulong[] QubitsCorrected(int firstVertex, int endVertex);

    /// <summary>The vertices' inputs for the first step, from a job whose syndromes need be right only for them.</summary>
    IReadOnlyList<Parcel> FirstInputs(DecodeJob job, int firstVertex, int endVertex);

    /// <summary>Adds what vertices report to a job's corrections.</summary>
    void AddCorrections(DecodeJob job, IReadOnlyList<Parcel> parcels);
}
