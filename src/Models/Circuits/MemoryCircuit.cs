namespace ActorDecoder;

/// <summary>
/// A memory experiment on a CSS code, with one ancilla for each check. A cycle resets the ancillas, runs the CNOTs of all
/// X checks and then of all Z checks, each in as few layers as possible, and measures the ancillas. Immutable and safe to share.
/// </summary>
public sealed class MemoryCircuit
{
    /// <summary>The noise on an idle qubit, as a part of p, unless another is given.</summary>
    internal const double DefaultIdle = 0.1;

    // Stronger depolarizing noise is not a set of independent faults, and Stim refuses it too.
    private const double StrongestNoise = 0.75;

    private readonly Circuit circuit;
    private readonly string name;

    /// <summary>Builds the circuit. Its size in memory does not depend on the number of cycles.</summary>
    /// <param name="code">Any CSS code of up to 12,000 qubits. Its own checks are measured, in its own order.</param>
    /// <param name="cycles">How often the checks are measured.</param>
    /// <param name="p">
    /// The probability of a flip after each reset and on each measurement, and the strength of the depolarizing noise after
    /// each CNOT and on the data once a cycle.
    /// </param>
    /// <param name="basis">The basis in which the data is prepared and measured.</param>
    /// <param name="idle">A qubit that a layer of CNOTs leaves idle gets depolarizing noise of this many times p.</param>
    /// <exception cref="InputException">A number is out of range, or the circuit is past a limit.</exception>
    public MemoryCircuit(QuantumCode code, int cycles, double p, Basis basis = Basis.Z, double idle = DefaultIdle)
    {
        ArgumentNullException.ThrowIfNull(code);
        ModelSize.CheckCycles(cycles);
        if (!Enum.IsDefined(basis))
            throw new InputException($"the basis is {basis}; it must be Z or X");
        if (p is not (>= 0 and <= StrongestNoise))
            throw new InputException($"p is {p}; in a circuit it must be from 0 to {StrongestNoise}");
        if (!(idle >= 0 && idle * p <= StrongestNoise))
            throw new InputException($"idle is {idle} and p is {p}; their product must be from 0 to {StrongestNoise}");

        name = code.Name;
        var logicals = MeasuredChecks.LogicalsDetecting(code, basis == Basis.Z ? ErrorType.X : ErrorType.Z);
        var xChecks = MeasuredChecks.Detecting(code, ErrorType.Z);
        var zChecks = MeasuredChecks.Detecting(code, ErrorType.X);
        circuit = new MemoryCircuitBuilder(xChecks, zChecks, basis, p, idle * p).Build(cycles, logicals);
    }

    /// <summary>Writes the circuit in Stim's .stim format. Detectors have the coordinates (vertex, cycle, basis).</summary>
    /// <param name="writer">Takes the text, and stays open.</param>
    public void WriteStim(TextWriter writer)
    {
        ArgumentNullException.ThrowIfNull(writer);
        StimWriter.Write(circuit, writer);
    }

    /// <summary>Finds the circuit's model, which is the one that <c>stim analyze_errors</c> finds.</summary>
    /// <exception cref="InputException">The model is past a limit.</exception>
    public DetectorErrorModel ToModel() => ErrorAnalysis.Run(circuit, name);
}
