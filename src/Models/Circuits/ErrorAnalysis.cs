using System.Runtime.InteropServices;

namespace ActorDecoder.Models;

/// <summary>
/// Finds the model of a circuit in one pass from its end to its start. At each point it knows, for each qubit, the
/// <see cref="Targets"/> that an X error there would flip, and those of a Z error. Each noise then adds its faults.
/// The lists stay short, since an error flips only the detectors of two cycles, so the time is linear in the cycles.
/// </summary>
internal sealed class ErrorAnalysis
{
    private readonly Circuit circuit;
    private readonly FaultCollector faults = new();
    private readonly List<int>[] flippedByX;
    private readonly List<int>[] flippedByZ;
    private readonly Coordinates[] coordinates;
    private readonly string description;

    // The targets that sum a measurement, by its number in the whole circuit, until the pass reaches that measurement.
    private readonly Dictionary<long, List<int>> targetsOfMeasurement = [];

    // What each of the 16 Paulis on two qubits flips. The bits of the index are X and Z on the first and on the second.
    private readonly List<int>[] flippedByPauli = NewLists(16);
    private List<int> spare = [];

    // How many of each lie before the point that the pass has reached.
    private long measurements;
    private int detectors;
    private int cycles;

    private ErrorAnalysis(Circuit circuit)
    {
        this.circuit = circuit;
        cycles = circuit.Stages.Sum(stage => stage.Repetitions);
        description = $"a circuit of {cycles - 1:N0} cycles";
        long allDetectors = circuit.Stages.Sum(stage => (long)stage.Repetitions * stage.Detectors.Length);
        ModelSize.Check(description, faults: 0, allDetectors, targets: 0);

        detectors = (int)allDetectors;
        measurements = circuit.Stages.Sum(stage => (long)stage.Repetitions * stage.Measurements);
        coordinates = new Coordinates[detectors];
        flippedByX = NewLists(circuit.Qubits);
        flippedByZ = NewLists(circuit.Qubits);
    }

    public static DetectorErrorModel Run(Circuit circuit, string name) => new ErrorAnalysis(circuit).Run(name);

    private static List<int>[] NewLists(int count) => [.. Enumerable.Range(0, count).Select(_ => new List<int>())];

    /// <summary>Overwrites <paramref name="sum"/> with the targets that are in exactly one of two ascending lists.</summary>
    private static void Sum(List<int> leftList, List<int> rightList, List<int> sum)
    {
        ReadOnlySpan<int> left = CollectionsMarshal.AsSpan(leftList), right = CollectionsMarshal.AsSpan(rightList);
        sum.Clear();
        int i = 0, j = 0;
        while (i < left.Length && j < right.Length)
        {
            if (left[i] < right[j])
                sum.Add(left[i++]);
            else if (right[j] < left[i])
                sum.Add(right[j++]);
            else
                (i, j) = (i + 1, j + 1);
        }
        sum.AddRange(left[i..]);
        sum.AddRange(right[j..]);
    }

    /// <summary>
    /// Depolarizing noise of strength p is the same as each of its N − 1 Paulis happening independently with the probability q
    /// for which (1 − 2q)^(N/2) = 1 − p·N/(N − 1). Square roots, unlike powers, have the same last digit on every platform.
    /// </summary>
    private static double IndependentProbability(double p, int paulis)
    {
        double root = 1 - (p * paulis / (paulis - 1));
        for (int power = paulis / 2; power > 1; power /= 2)
            root = Math.Sqrt(root);
        return (1 - root) / 2;
    }

    private DetectorErrorModel Run(string name)
    {
        foreach (var stage in Enumerable.Reverse(circuit.Stages))
        {
            for (int done = 1; done <= stage.Repetitions; done++)
            {
                var (faultsBefore, targetsBefore) = (faults.Faults, faults.TargetCount);
                UndoStage(stage);

                // From the third on, all repetitions add as much, so a model past a limit is refused before it is built.
                long left = done >= 3 ? stage.Repetitions - done : 0;
                CheckSize(left * (faults.Faults - faultsBefore), left * (faults.TargetCount - targetsBefore));
            }
        }
        return faults.ToModel(name, coordinates.Length, circuit.Observables, coordinates);
    }

    private void CheckSize(long faultsToCome, long targetsToCome) =>
        ModelSize.Check(description, faults.Faults + faultsToCome, coordinates.Length, faults.TargetCount + targetsToCome);

    private void UndoStage(CircuitStage stage)
    {
        cycles--;
        detectors -= stage.Detectors.Length;
        foreach (var (index, detector) in stage.Detectors.Index())
        {
            coordinates[detectors + index] = new Coordinates(detector.Vertex, cycles, (int)detector.Basis);
            NoteMeasurementsOf(detectors + index, detector.Lookbacks);
        }
        foreach (var (observable, lookbacks) in stage.Observables.Index())
            NoteMeasurementsOf(Targets.FirstObservable + observable, lookbacks);

        foreach (var operation in Enumerable.Reverse(stage.Operations))
        {
            int step = operation.Gate is Gate.Cnot or Gate.Depolarize2 ? 2 : 1;
            for (int end = operation.Qubits.Length; end > 0; end -= step)
                Undo(operation.Gate, operation.Qubits.AsSpan(end - step, step), operation.Probability);
            CheckSize(faultsToCome: 0, targetsToCome: 0);
        }
    }

    private void NoteMeasurementsOf(int target, int[] lookbacks)
    {
        foreach (int lookback in lookbacks)
        {
            long measurement = measurements - lookback;
            targetsOfMeasurement.TryAdd(measurement, []);
            targetsOfMeasurement[measurement].Add(target);
        }
    }

    /// <summary>Moves the pass from after a gate to before it.</summary>
    private void Undo(Gate gate, ReadOnlySpan<int> qubits, double probability)
    {
        int qubit = qubits[0];
        switch (gate)
        {
            case Gate.ResetZ or Gate.ResetX:
                flippedByX[qubit].Clear();
                flippedByZ[qubit].Clear();
                break;
            case Gate.MeasureZ:
                UndoMeasurement(ref flippedByX[qubit], probability);
                break;
            case Gate.MeasureX:
                UndoMeasurement(ref flippedByZ[qubit], probability);
                break;
            case Gate.Cnot:
                // A CNOT copies an X error from its control to its target, and a Z error the other way.
                AddTo(ref flippedByX[qubit], flippedByX[qubits[1]]);
                AddTo(ref flippedByZ[qubits[1]], flippedByZ[qubit]);
                break;
            case Gate.XError:
                AddFault(probability, flippedByX[qubit]);
                break;
            case Gate.ZError:
                AddFault(probability, flippedByZ[qubit]);
                break;
            case Gate.Depolarize1 or Gate.Depolarize2:
                AddDepolarizingFaults(qubits, probability);
                break;
        }
    }

    /// <param name="flippedByError">What the error flips that changes this measurement's result.</param>
    /// <param name="probability">How often the result is read wrongly.</param>
    private void UndoMeasurement(ref List<int> flippedByError, double probability)
    {
        measurements--;
        if (!targetsOfMeasurement.Remove(measurements, out var targets))
            return;
        targets.Sort();
        AddFault(probability, targets);
        AddTo(ref flippedByError, targets);
    }

    private void AddDepolarizingFaults(ReadOnlySpan<int> qubits, double strength)
    {
        int paulis = 1 << (2 * qubits.Length);
        double probability = IndependentProbability(strength, paulis);
        for (int pauli = 1; pauli < paulis; pauli++)
        {
            // A Pauli is its lowest factor times an earlier Pauli.
            int factor = BitOperations.TrailingZeroCount(pauli);
            var flippedByFactor = (factor % 2 == 0 ? flippedByX : flippedByZ)[qubits[factor / 2]];
            Sum(flippedByFactor, flippedByPauli[pauli & (pauli - 1)], flippedByPauli[pauli]);
            AddFault(probability, flippedByPauli[pauli]);
        }
    }

    private void AddFault(double probability, List<int> targets)
    {
        if (probability > 0)
            faults.Add(probability, CollectionsMarshal.AsSpan(targets));
    }

    private void AddTo(ref List<int> targets, List<int> others)
    {
        Sum(targets, others, spare);
        (targets, spare) = (spare, targets);
    }
}
