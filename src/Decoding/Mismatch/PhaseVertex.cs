using System.Runtime.CompilerServices;

namespace ActorDecoder.Decoding;

/// <summary>
/// A vertex of Algorithm 3. Z lives only at the class whose phase it is: a vertex is sent its view, flips, and sends
/// what is left to the next class. So a square costs one message for each hop, and a clean view costs none.
/// </summary>
internal sealed class PhaseVertex<T>(PerThread<VertexTools<T>> tools, ErrorType errors, VertexClass c, PhaseOrder order)
    : MismatchVertex<T>(tools, errors, c) where T : unmanaged, IBinaryInteger<T>
{
    // Only for Z errors, where V00 checks and so is already where Z gathers.
    private WordBuffer? ownEstimates;

    protected override bool Decompose(Step step, VertexRule<T> rule, LineMail<T> mail, Inbox inbox, Outbox outbox)
    {
        if (step.Kind == StepKind.Load)
            Load(rule, mail, inbox, outbox);
        else if (step.Kind == StepKind.Relay)
            mail.Relay(step, inbox, outbox);
        else
            Phase(step, rule, mail, inbox, outbox);
        return ownEstimates is not null;
    }

    // Each ε_v sets off for V00, where the first phase needs their sum.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Load(VertexRule<T> rule, LineMail<T> mail, Inbox inbox, Outbox outbox)
    {
        foreach (var (shot, syndrome) in inbox.Input.As<ShotWord<uint>>())
        {
            T estimate = Estimate(rule, shot, syndrome, outbox);
            if (Class == VertexClass.V00)
                (ownEstimates ??= new()).Write(new ShotWord<T>(shot, estimate));
            else if (Class == VertexClass.V10)
                outbox.Tally(shot, 0, mail.SendColumns(outbox, shot, estimate));
            else
                outbox.Tally(shot, mail.SendRows(outbox, shot, estimate), 0);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Phase(Step step, VertexRule<T> rule, LineMail<T> mail, Inbox inbox, Outbox outbox)
    {
        mail.ReceiveRows(inbox);
        mail.ReceiveColumns(inbox);
        foreach (var (shot, estimate) in (ownEstimates?.Words ?? default).As<ShotWord<T>>())
            mail.Sum.Add(shot, estimate);
        ownEstimates = null;

        // The way to the diagonal starts with rows.
        bool asColumns = order.After(Class) == Class.AcrossB();
        foreach (var (shot, z) in mail.Sum.Drain(step.Shots))
        {
            if (!step.IsRunning(shot))
                continue;
            T x = rule.Flip(z);
            if (x != T.Zero)
                Record(rule, shot, x, outbox);
            int rows = asColumns ? 0 : mail.SendRows(outbox, shot, z ^ x), columns = asColumns ? mail.SendColumns(outbox, shot, z ^ x) : 0;
            outbox.Tally(shot, rows, columns, Word.Weight(z), Word.Weight(z ^ x), Word.OneIfSet(x));
        }
    }
}
