namespace ActorDecoder.Decoding;

/// <summary>What the soft decoder derives from a code and its options, for either form. One thread's own.</summary>
internal sealed class SoftSetup
{
    private Degeneracy? degeneracy;
    private OsdFinish? osd;
    private Margin? margin;

    public SoftSetup(CodeLayout code, DecoderOptions options, ErrorTypes errors)
    {
        (Code, Errors) = (code, errors);
        Phases = [.. Ring.Round(errors).Where(c => Ring.Speaks(c, errors))];
        Plan = SearchPlan.For(code.Qubits, errors == ErrorTypes.Both, options.Effort);
        MostRounds = Math.Min(Plan.Rounds, options.MaxRounds ?? int.MaxValue);
        Priors = new SquarePriors(options.Priors!, code.Qubits, errors);
        RunsOsd = options.Finish == Finish.Osd || (options.Finish == Finish.Auto && Plan.IsSmall);
    }

    public CodeLayout Code { get; }

    /// <summary>The types of error.</summary>
    public ErrorTypes Errors { get; }

    /// <summary>The classes that apply the rule, in their order within a round.</summary>
    public VertexClass[] Phases { get; }

    public int CheckingVertices => Phases.Length * Code.Complex.Size;

    public SearchPlan Plan { get; }

    /// <summary>The most rounds of all of a shot's attempts together.</summary>
    public int MostRounds { get; }

    /// <summary>The priors of a shot that has none of its own.</summary>
    public SquarePriors Priors { get; }

    /// <summary>Whether OSD may follow a leg.</summary>
    public bool RunsOsd { get; }

    public OsdFinish Osd => osd ??= new(Code, Plan.IsSmall);

    public Margin Margin => margin ??= new(Code, Errors);

    public Degeneracy Degeneracy => degeneracy ??= new(Code, Errors);

    /// <summary>
    /// The number by which a square draws its random factors from a seed, alike at all of its corners. The vertices of a large
    /// code are not told their squares' numbers, since that would wake them all, so there it goes by a square's number
    /// in its view.
    /// </summary>
    public uint SaltOf(int qubit) => SoftKernel.Salt(Plan.IsSmall ? qubit : qubit % Code.Local.Squares);

    /// <summary>Refuses a code whose finish would be too large.</summary>
    public static void Check(CodeLayout code, DecoderOptions options)
    {
        if (options.Finish == Finish.Osd && code.Complex.Squares > Limits.OsdQubits)
            throw new InputException(
                $"the finish osd takes codes of up to {Limits.OsdQubits:N0} squares, and this one has {code.Complex.Squares:N0}");
    }
}
