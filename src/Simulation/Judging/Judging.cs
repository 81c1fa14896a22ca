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
    public static Verdict Judge(this QuantumCode code, ErrorType errors, IEnumerable<int> error, IEnumerable<int> correction)
    {
        var residual = new ulong[Bits.WordsFor(code.Qubits)];
        foreach (int qubit in error.Concat(correction))
            Bits.Flip(residual, code.ToLayoutQubit(qubit));
        return new Judge(code.Css, errors).OfAnyResidual(residual);
    }
}
