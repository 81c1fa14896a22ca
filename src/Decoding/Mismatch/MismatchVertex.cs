using System.Runtime.CompilerServices;

namespace ActorDecoder.Decoding;

/// <summary>What the vertices on one thread take turns with: the rules of each class, and the mail.</summary>
internal sealed record VertexTools<T>(VertexRule<T>[] Rules, LineMail<T> Mail) where T : unmanaged, IBinaryInteger<T>
{
    public static PerThread<VertexTools<T>> For(LocalStructure local, ErrorType errors, VertexSpec spec) =>
        new(() => new(VertexRule<T>.ForClasses(local, errors, spec.Decoder, spec.Epsilon), new(local.DegreeA, local.DegreeB)));
}

/// <summary>A vertex's share of Algorithm 1: its parts of Ĉ and R̂, and the postprocessing that makes them a correction.</summary>
internal abstract class MismatchVertex<T>(PerThread<VertexTools<T>> tools, ErrorType errors, VertexClass c) : IVertexProgram
    where T : unmanaged, IBinaryInteger<T>
{
    private readonly bool isOutput = c == errors.OutputClass();
    private WordBuffer? parts;

    protected VertexClass Class => c;

    public bool Act(Step step, Inbox inbox, Outbox outbox)
    {
        var (rules, mail) = tools.Value;
        if (step.Kind == StepKind.Gather)
            Gather(step, mail, outbox);
        else if (step.Kind == StepKind.Output)
            Output(step, mail, inbox, outbox);
        else
            return Decompose(step, rules[(int)c], mail, inbox, outbox) || parts is not null;
        return false;
    }

    /// <summary>Runs a step of the preprocessing or of the mismatch decomposition, and tells whether the vertex must be woken again.</summary>
    protected abstract bool Decompose(Step step, VertexRule<T> rule, LineMail<T> mail, Inbox inbox, Outbox outbox);

    /// <summary>ε_v for a syndrome. At the output class it is also the first part of the correction.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected T Estimate(VertexRule<T> rule, int shot, uint syndrome, Outbox outbox)
    {
        T estimate = rule.Estimate(syndrome);
        if (isOutput)
            outbox.Estimates.Write(new ShotWord<T>(shot, estimate));
        return estimate;
    }

    /// <summary>Adds a flip to the vertex's parts of Ĉ and R̂, as far as the correction needs them.</summary>
    protected void Record(VertexRule<T> rule, int shot, T x, Outbox outbox)
    {
        T part = rule.CorrectionPart(x);
        if (part != T.Zero)
            (isOutput ? outbox.Estimates : parts ??= new()).Write(new ShotWord<T>(shot, part));
    }

    private static void Output(Step step, LineMail<T> mail, Inbox inbox, Outbox outbox)
    {
        mail.ReceiveRows(inbox);
        mail.ReceiveColumns(inbox);
        foreach (var (shot, view) in mail.Sum.Drain(step.Shots))
            outbox.Estimates.Write(new ShotWord<T>(shot, view));
    }

    private void Gather(Step step, LineMail<T> mail, Outbox outbox)
    {
        if (parts is null)
            return;
        foreach (var (shot, part) in parts.Words.As<ShotWord<T>>())
            mail.Sum.Add(shot, part);
        parts = null;
        bool sharesRows = c.AcrossA() == errors.OutputClass();
        foreach (var (shot, view) in mail.Sum.Drain(step.Shots))
            outbox.Tally(shot, sharesRows ? mail.SendRows(outbox, shot, view) : 0, sharesRows ? 0 : mail.SendColumns(outbox, shot, view));
    }
}
