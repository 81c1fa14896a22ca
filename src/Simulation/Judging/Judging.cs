namespace ActorDecoder;

/// <summary>Tells whether a correction undoes an error.</summary>
public static class Judging
{
    /// <summary>Judges a correction, whichever decoder made it. Safe to call from several threads.</summary>
    /// <param name="code">The code.</param>
    /// <param name="errors">The type of the error and of the correction.</param>
    /// <param name="error">The qubits of the error. A qubit listed twice cancels.</param>
    /// <param name="correction">The qubits of the correction.</param>
    /// <exception cref="InputException">A qubit does not exist.</exception>
    public static Verdict Judge(this QuantumCode code, ErrorType errors, IEnumerable<int> error, IEnumerable<int> correction) =>
        new Judge(code.Layout, errors).Of(Vector(code, error), Vector(code, correction));

    private static ulong[] Vector(QuantumCode code, IEnumerable<int> qubits)
    {
        var vector = new ulong[Bits.WordsFor(code.Qubits)];
        foreach (int qubit in qubits)
            Bits.Flip(vector, code.ToLayoutQubit(qubit));
        return vector;
    }
}
