namespace ActorDecoder.Tests;

/// <summary>Errors drawn from given priors, and how decoders fare on them.</summary>
internal sealed class SoftShots
{
    private readonly QuantumCode code;
    private readonly (int[] X, int[] Z)[] errors;

    public SoftShots(QuantumCode code, Priors priors, int shots, ulong seed = 1)
    {
        (this.code, Options) = (code, new DecoderOptions { Decoder = DecoderKind.Soft, Priors = priors });
        var random = new SeededRandom(seed);
        errors = [.. Enumerable.Range(0, shots).Select(_ =>
        {
            var draws = Enumerable.Range(0, code.Qubits)
                .Select(qubit => (Qubit: qubit, P: priors[qubit], U: random.Fraction())).ToList();
            return (draws.Where(d => d.U < d.P.X + d.P.Y).Select(d => d.Qubit).ToArray(),
                draws.Where(d => d.U >= d.P.X && d.U < d.P.X + d.P.Y + d.P.Z).Select(d => d.Qubit).ToArray());
        })];
        Syndromes = [.. errors.Select(error => (code.Syndrome(ErrorType.X, error.X), code.Syndrome(ErrorType.Z, error.Z)))];
    }

    public DecoderOptions Options { get; }

    public (bool[] X, bool[] Z)[] Syndromes { get; }

    public static Priors Depolarizing(double p) => Priors.Uniform(p / 3, p / 3, p / 3);

    /// <summary>The results by shot, X before Z, having checked that a shot is called converged exactly when it is.</summary>
    public DecodeResult[][] Decode(Engine engine, ErrorType? type, DecoderOptions? options = null)
    {
        DecodeResult[][] results = type is { } one
            ? [.. engine.DecodeBatch(one, [.. Syndromes.Select(s => one == ErrorType.X ? s.X : s.Z)], options ?? Options)
                .Select(r => new[] { r })]
            : [.. engine.DecodeBoth(Syndromes, options ?? Options).Select(r => new[] { r.X, r.Z })];
        foreach (var (halves, syndrome) in results.Zip(Syndromes))
        {
            bool met = Types(type).Zip(halves).All(half =>
                code.Syndrome(half.First, half.Second.Correction)
                    .SequenceEqual(half.First == ErrorType.X ? syndrome.X : syndrome.Z));
            Assert.Equal(met, halves.All(half => half.Status == DecodeStatus.Converged));
        }
        return results;
    }

    public int Failures(ErrorType? type, DecoderOptions? options = null)
    {
        using var engine = new DirectEngine(code, threads: 1);
        var judges = Types(type)
            .Select(errors => (IsX: errors == ErrorType.X, Equivalent: Shots.Equivalence(code, errors))).ToList();
        return Decode(engine, type, options).Zip(errors).Count(shot =>
            !judges.Zip(shot.First).All(half =>
                half.First.Equivalent(half.First.IsX ? shot.Second.X : shot.Second.Z, half.Second.Correction)));
    }

    private static ErrorType[] Types(ErrorType? type) => type is { } one ? [one] : [ErrorType.X, ErrorType.Z];
}
