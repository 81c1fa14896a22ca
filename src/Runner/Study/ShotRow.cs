namespace ActorDecoder.Runner;

/// <summary>A number that a study takes of each shot. In snake case, the names are columns of shots.csv.</summary>
internal enum Measure
{
    Weight,
    Rounds,
    Flips,
    Seconds,

    // From here on, only an engine that sends messages has a value.
    Hops,
    Messages,
    AMessages,
    BMessages,
    RelayedMessages,
    Bits,
    ABits,
    BBits,
    RelayedBits,
    BusiestVertex,
    ControlMessages,
    Envelopes,
    EnvelopeBytes,
}

/// <summary>
/// All that a study keeps of one shot. Time, control messages and traffic are shared evenly among the shots saved together.
/// </summary>
/// <param name="Shot">Its number, which with the seed fixes its error.</param>
/// <param name="Verdict">Whether it succeeded, and if not, why.</param>
/// <param name="Values">A value for each <see cref="Measure"/>; NaN where the engine counts none.</param>
/// <param name="Mismatch">|Z| at the start and after each round, for the decoders that have both phases and a mismatch.</param>
/// <param name="Active">For each phase, the vertices that had something to work on.</param>
internal sealed record ShotRow(
    long Shot, Verdict Verdict, double[] Values, IReadOnlyList<int> Mismatch, IReadOnlyList<int> Active)
{
    public static readonly Measure[] Measures = Enum.GetValues<Measure>();

    public double this[Measure measure] => Values[(int)measure];

    public static string Column(Measure measure) =>
        System.Text.Json.JsonNamingPolicy.SnakeCaseLower.ConvertName(measure.ToString());
}
