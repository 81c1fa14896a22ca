namespace ActorDecoder.Simulation;

internal enum NoiseKind
{
    X,
    Z,
    Depolarizing,
    Weight,
    Phenomenological,
}

/// <summary>A model of noise. With a code, a seed and a shot's number it fixes that shot's error.</summary>
/// <param name="Kind">The model.</param>
/// <param name="P">The probability of an error on a qubit; the mean over the qubits where they differ.</param>
internal sealed record Noise(NoiseKind Kind, double P)
{
    /// <summary>The share of the qubits that a decoder will find in error. Over many cycles the errors may pile up.</summary>
    public double Density => Cycles > 0 ? Engine.UnknownDensity : P;

    /// <summary>The number of X errors in each shot of <see cref="NoiseKind.Weight"/>.</summary>
    public int Weight { get; private init; }

    /// <summary>The noisy cycles of <see cref="NoiseKind.Phenomenological"/>; 0 for every other model.</summary>
    public int Cycles { get; init; }

    /// <summary>Each qubit's own probabilities, in the user's order, or null where all have <see cref="P"/>.</summary>
    public Priors? PerQubit { get; private init; }

    /// <summary>The types of error that a shot has, X first.</summary>
    public ErrorType[] Types => Kind switch
    {
        NoiseKind.Z => [ErrorType.Z],
        NoiseKind.Depolarizing => [ErrorType.X, ErrorType.Z],
        _ => [ErrorType.X],
    };

    /// <summary>What a decoder may know of this noise.</summary>
    public Priors Priors => PerQubit ?? Priors.Uniform(Split(Kind, P).X, Split(Kind, P).Y, Split(Kind, P).Z);

    public static Noise OfWeight(int weight, QuantumCode code) =>
        weight > code.Qubits ? throw new InputException($"the weight is {weight}, but {code.Name} has only {code.Qubits} qubits")
        : new(NoiseKind.Weight, (double)weight / code.Qubits) { Weight = weight };

    /// <summary>Noise with each qubit's own probabilities. A model of one type of error sees a Y error as one of that type.</summary>
    public static Noise OfPriors(NoiseKind kind, Priors priors)
    {
        (double X, double Y, double Z) Seen((double X, double Y, double Z) given) =>
            kind == NoiseKind.Depolarizing ? given : Split(kind, Math.Min(1, given.Y + (kind == NoiseKind.Z ? given.Z : given.X)));
        var seen = Enumerable.Range(0, priors.Qubits ?? 1).Select(qubit => Seen(priors[qubit])).ToArray();

        // Rounded, or the mean of a thousand times 0.01 would not be 0.01.
        return new(kind, Math.Round(seen.Average(each => each.X + each.Y + each.Z), 10)) { PerQubit = Priors.PerQubit(seen) };
    }

    /// <summary>The probabilities of X, Y and Z that a model makes of p.</summary>
    public static (double X, double Y, double Z) Split(NoiseKind kind, double p) => kind switch
    {
        NoiseKind.Z => (0, 0, p),
        NoiseKind.Depolarizing => (p / 3, p / 3, p / 3),
        _ => (p, 0, 0),
    };
}
