namespace ActorDecoder.Decoding;

/// <summary>What a step asks of a vertex for one shot.</summary>
internal enum SoftTask : ushort
{
    /// <summary>The shot is between two legs.</summary>
    Wait,

    /// <summary>Apply the rule, if this class speaks, and pass on what has changed.</summary>
    Speak,

    /// <summary>The output class remembers and reports the decisions of its own class as this leg's candidate.</summary>
    ReportOwn,

    /// <summary>The same, with the decisions that it heard from its diagonal.</summary>
    ReportHeard,

    /// <summary>Report the view's words, for OSD.</summary>
    ReportBeliefs,

    /// <summary>The output class gives this leg's candidate as the correction.</summary>
    Correct,
}

/// <summary>One shot's entry in <see cref="Step.Shared"/>.</summary>
internal readonly record struct SoftOrder(ushort Shot, SoftTask Task, ushort Leg, ushort FreshLeg);

/// <summary>The head of <see cref="Step.Shared"/>, which the orders follow.</summary>
/// <param name="Prior">The prior of a square, unless its vertex was given its own.</param>
/// <param name="NoneQuiet">Not zero if no vertex may stay quiet.</param>
internal readonly record struct SoftHeader(uint Prior, uint NoneQuiet)
{
    public static SoftHeader Of(Step step) => new(step.Shared![0], step.Shared[1]);

    public static ReadOnlySpan<SoftOrder> Orders(Step step) => new ArraySegment<uint>(step.Shared!)[2..].As<SoftOrder>();

    public uint[] With(IEnumerable<SoftOrder> orders) => [Prior, NoneQuiet, .. Payloads.From<SoftOrder>([.. orders])];
}
