namespace ActorDecoder.Models;

/// <summary>
/// Lays out the circuit of a <see cref="MemoryCircuit"/>. Its qubits are the data, then the ancillas of the X checks, then
/// those of the Z checks. A cycle measures the ancillas in that order.
/// </summary>
/// <param name="xChecks">The checks that detect Z errors.</param>
/// <param name="zChecks">The checks that detect X errors.</param>
/// <param name="basis">The basis in which the data is prepared and measured.</param>
/// <param name="p">The strength of all noise but that on idle qubits.</param>
/// <param name="idleNoise">The strength of the noise on a qubit that a layer of CNOTs leaves idle.</param>
internal sealed class MemoryCircuitBuilder(
    MeasuredChecks xChecks, MeasuredChecks zChecks, Basis basis, double p, double idleNoise)
{
    private static readonly Operation Tick = new(Gate.Tick, []);

    private int DataQubits => xChecks.Matrix.Columns;

    private int Ancillas => xChecks.Count + zChecks.Count;

    private int Qubits => DataQubits + Ancillas;

    private int[] Data => [.. Enumerable.Range(0, DataQubits)];

    /// <param name="cycles">How often the checks are measured.</param>
    /// <param name="logicals">The logical operators of the basis, which become the observables.</param>
    public Circuit Build(int cycles, SparseMatrix logicals)
    {
        int layers = EdgeColouring.LayerCount(xChecks.Matrix) + EdgeColouring.LayerCount(zChecks.Matrix);
        if ((long)layers * Qubits > Limits.CircuitQubitLayers)
        {
            throw new InputException(
                $"a cycle of the circuit has {layers:N0} layers on {Qubits:N0} qubits; the limit on their product is "
                + $"{Limits.CircuitQubitLayers:N0}. Give sparser check matrices");
        }

        Operation[] cycle = [.. Cycle()];

        // The checks of the other basis give random results in the first cycle, and cannot be read from the data at the end.
        var first = new CircuitStage(1, [.. Reset(basis, Data), .. cycle], [.. FirstDetectors()], []);
        var later = new CircuitStage(cycles - 1, cycle, [.. Changes(Basis.X), .. Changes(Basis.Z)], []);
        int[][] observables = [.. Enumerable.Range(0, logicals.Rows).Select(row => DataLookbacks(logicals[row]))];
        var last = new CircuitStage(1, [Measure(basis, Data)], [.. LastDetectors()], observables);
        return new Circuit(Qubits, logicals.Rows, cycles > 1 ? [first, later, last] : [first, last]);
    }

    private IEnumerable<Operation> Cycle() =>
    [
        .. Reset(Basis.X, AncillasOf(Basis.X)),
        .. Reset(Basis.Z, AncillasOf(Basis.Z)),
        new(Gate.Depolarize1, Data, p),
        Tick,
        .. CnotLayers(Basis.X),
        .. CnotLayers(Basis.Z),
        Measure(Basis.X, AncillasOf(Basis.X)),
        Measure(Basis.Z, AncillasOf(Basis.Z)),
        Tick,
    ];

    private IEnumerable<Operation> CnotLayers(Basis type)
    {
        int[] ancillas = AncillasOf(type);
        foreach (var layer in EdgeColouring.Layers(ChecksOf(type).Matrix))
        {
            // An X check's ancilla is the control of its CNOTs, and a Z check's is their target.
            List<int> pairs = [];
            foreach (var (check, qubit) in layer)
                pairs.AddRange(type == Basis.X ? [ancillas[check], qubit] : [qubit, ancillas[check]]);

            yield return new Operation(Gate.Cnot, [.. pairs]);
            yield return new Operation(Gate.Depolarize2, [.. pairs], p);
            if (idleNoise > 0)
                yield return new Operation(Gate.Depolarize1, [.. Enumerable.Range(0, Qubits).Except(pairs)], idleNoise);
            yield return Tick;
        }
    }

    private Operation[] Reset(Basis type, int[] qubits) => type == Basis.Z
        ? [new(Gate.ResetZ, qubits), new(Gate.XError, qubits, p)]
        : [new(Gate.ResetX, qubits), new(Gate.ZError, qubits, p)];

    private Operation Measure(Basis type, int[] qubits) => new(type == Basis.Z ? Gate.MeasureZ : Gate.MeasureX, qubits, p);

    /// <summary>The first result of each check of the basis, which the preparation has fixed at 0.</summary>
    private IEnumerable<CircuitDetector> FirstDetectors() => Detectors(basis, check => [CheckLookback(basis, check)]);

    /// <summary>The change of each check since the cycle before.</summary>
    private IEnumerable<CircuitDetector> Changes(Basis type) =>
        Detectors(type, check => [CheckLookback(type, check), CheckLookback(type, check) + Ancillas]);

    /// <summary>Each check of the basis as the measured data gives it, against its last result.</summary>
    private IEnumerable<CircuitDetector> LastDetectors() =>
        Detectors(basis, check => [.. DataLookbacks(ChecksOf(basis).Matrix[check]), DataQubits + CheckLookback(basis, check)]);

    private IEnumerable<CircuitDetector> Detectors(Basis type, Func<int, int[]> lookbacksOfCheck) =>
        ChecksOf(type).VertexOfCheck.Select((vertex, check) => new CircuitDetector(vertex, type, lookbacksOfCheck(check)));

    private int CheckLookback(Basis type, int check) => (type == Basis.X ? Ancillas : zChecks.Count) - check;

    private int[] DataLookbacks(ReadOnlySpan<int> qubits) => [.. qubits.ToArray().Select(qubit => DataQubits - qubit)];

    private MeasuredChecks ChecksOf(Basis type) => type == Basis.X ? xChecks : zChecks;

    private int[] AncillasOf(Basis type) =>
        [.. Enumerable.Range(type == Basis.X ? DataQubits : DataQubits + xChecks.Count, ChecksOf(type).Count)];
}
