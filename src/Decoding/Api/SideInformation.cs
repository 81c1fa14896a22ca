namespace ActorDecoder;

/// <summary>What is known of one shot beyond its syndrome: which qubits were erased, or each qubit's own probabilities.</summary>
public sealed class SideInformation
{
    /// <summary>The erased qubits, in the code's order. Each has a uniformly random Pauli, whatever the priors say.</summary>
    public IReadOnlyList<int> Erased { get; init; } = [];

    /// <summary>This shot's priors, in place of <see cref="DecoderOptions.Priors"/>, or null to keep those.</summary>
    public Priors? Priors { get; init; }

    /// <summary>Refuses qubits that the code does not have.</summary>
    internal void Check(QuantumCode code, int shot)
    {
        if (Priors?.Qubits is { } qubits && qubits != code.Qubits)
            throw new InputException($"shot {shot}: the priors are for {qubits} qubits, but the code has {code.Qubits}");
        foreach (int qubit in Erased.Where(qubit => (uint)qubit >= (uint)code.Qubits))
            throw new InputException($"shot {shot}: qubit {qubit} is erased, but the code's qubits are 0 to {code.Qubits - 1}");
    }

    /// <summary>Adds it to a row of a job's priors, in the order that decoders work in.</summary>
    internal void AddTo(ShotPriors priors, int row, QuantumCode code)
    {
        for (int qubit = 0; Priors is not null && qubit < code.Qubits; qubit++)
        {
            var (x, y, z) = Priors[qubit];
            priors.Add(row, new PriorChange(code.Order?.LayoutQubit[qubit] ?? qubit, (float)x, (float)y, (float)z));
        }
        foreach (int qubit in Erased)
            priors.Add(row, PriorChange.Erased(code.Order?.LayoutQubit[qubit] ?? qubit));
    }
}
