namespace ActorDecoder.Decoding;

/// <summary>What the soft decoder derives from a code and its options, for either form. One thread's own.</summary>
internal sealed class SoftSetup
{
    private readonly uint[] priors;
    private Degeneracy? degeneracy;

    public SoftSetup(CodeLayout code, DecoderOptions options, ErrorTypes errors)
    {
        (Code, Errors, MaxRounds) = (code, errors, options.MaxRounds ?? int.MaxValue);
        Phases = [.. Ring.Round(errors).Where(c => Ring.Speaks(c, errors))];
        Legs = LegPlan.For(code.Qubits);
        Legs = Legs with { Count = (int)Math.Ceiling(Legs.Count * options.Effort) };
        var given = options.Priors!;
        priors = new uint[given.Qubits is null ? 1 : code.Complex.Squares];
        for (int qubit = 0; qubit < priors.Length; qubit++)
        {
            var (x, y, z) = given[qubit];
            priors[qubit] = errors == ErrorTypes.Both
                ? Prior.Joint(x, y, z)
                : Prior.Single(errors.Single(), Priors.Chance((x, y, z), errors.Single()));
        }
        ExpectsErrors = priors.Any(Prior.ExpectsError);
        bool isSmall = code.Qubits <= Limits.AutomaticOsdQubits;
        Osd = options.Finish == Finish.Osd || (options.Finish == Finish.Auto && isSmall) ? new(this) : null;
    }

    public CodeLayout Code { get; }

    /// <summary>The types of error.</summary>
    public ErrorTypes Errors { get; }

    /// <summary>The classes that apply the rule, in their order within a round.</summary>
    public VertexClass[] Phases { get; }

    public int MaxRounds { get; }

    public LegPlan Legs { get; }

    /// <summary>The finish, or null for the purely local decoder.</summary>
    public OsdFinish? Osd { get; }

    public Degeneracy Degeneracy => degeneracy ??= new(this);

    public bool IsUniform => priors.Length == 1;

    /// <summary>Whether an error is likelier than none on some qubit, so that no vertex may stay quiet.</summary>
    public bool ExpectsErrors { get; }

    /// <summary>Refuses a code whose finish would be too large.</summary>
    public static void Check(CodeLayout code, DecoderOptions options)
    {
        if (options.Finish == Finish.Osd && code.Complex.Squares > Limits.OsdQubits)
            throw new InputException(
                $"the finish osd takes codes of up to {Limits.OsdQubits:N0} squares, and this one has {code.Complex.Squares:N0}");
    }

    /// <summary>The class whose decisions on such errors have been checked at both ends once a phase is over.</summary>
    public VertexClass Decider(int phase, ErrorType errors) =>
        Phases[(phase + (Errors == ErrorTypes.Both && Phases[phase].Checks(errors) ? 2 : 1)) % Phases.Length];

    public uint PriorOf(int qubit) => priors[IsUniform ? 0 : qubit];

    /// <summary>The sum of the <see cref="Prior"/> costs of a correction's errors: the likelier it is, the less.</summary>
    public long Cost(Candidate correction)
    {
        var (x, z) = (correction.X, correction.Z);
        long cost = 0;
        for (int word = 0; word < x.Length; word++)
        {
            foreach (int bit in Word.Support(x[word] | z[word]))
                cost += Prior.Cost(PriorOf((word << 6) + bit), Word.Has(x[word], bit), Word.Has(z[word], bit));
        }
        return cost;
    }
}
