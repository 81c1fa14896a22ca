namespace ActorDecoder.Decoding;

/// <summary>The syndromes and corrections of a range of vertices of a Tanner code, for one type of error.</summary>
internal sealed class ComplexShardShots(CodeLayout code, ErrorType errors) : IShardShots
{
    public ulong[] QubitsChecked(int firstVertex, int endVertex) => Views(firstVertex, endVertex, c => c.Checks(errors));

    public ulong[] QubitsCorrected(int firstVertex, int endVertex) =>
        Views(firstVertex, endVertex, c => c == errors.OutputClass());

    public IReadOnlyList<Parcel> FirstInputs(DecodeJob job, int firstVertex, int endVertex) =>
        LocalSyndromes.Deal<uint>(code, job, firstVertex, endVertex);

    public void AddCorrections(DecodeJob job, IReadOnlyList<Parcel> parcels) =>
        new ComplexSteps(code, job).AddCorrections(parcels);

    // The union of the views of those vertices of a range that are of certain classes.
    private ulong[] Views(int firstVertex, int endVertex, Func<VertexClass, bool> isWanted)
    {
        var (complex, qubits) = (code.Complex, new ulong[Bits.WordsFor(code.Qubits)]);
        for (int vertex = firstVertex; vertex < endVertex; vertex++)
        {
            var c = VertexId.Class(vertex);
            if (!isWanted(c))
                continue;
            for (int square = 0; square < complex.DegreeA * complex.DegreeB; square++)
            {
                int qubit = complex.Qubit(c, VertexId.Point(vertex), square);
                if (!Bits.Get(qubits, qubit))
                    Bits.Flip(qubits, qubit);
            }
        }
        return qubits;
    }
}
