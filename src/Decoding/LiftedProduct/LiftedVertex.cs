namespace ActorDecoder.Decoding;

/// <summary>
/// A vertex of a lifted product code: any Tanner decoder's program, between the two local steps of the reduction.
/// The output class knows its view of the correction, and the other checking class is sent its own over the diagonal.
/// </summary>
internal sealed class LiftedVertex<T>(IVertexProgram tanner, BlockRule<T> rule, PerThread<LineMail<T>> mails) : IVertexProgram
    where T : unmanaged, IBinaryInteger<T>
{
    private readonly List<ShotWord<T>> correctionParts = [];
    private ArraySegment<uint> checks;

    public bool Act(Step step, Inbox inbox, Outbox outbox)
    {
        switch (step.Kind)
        {
            case StepKind.LiftSend:
                SendCorrection(step, mails.Value, outbox);
                return false;
            case StepKind.LiftRelay:
                mails.Value.Relay(step, inbox, outbox);
                return false;
            case StepKind.Lift:
                SolveBlocks(step, mails.Value, inbox, outbox);
                return false;
            case StepKind.Load:
                checks = inbox.Input;
                inbox.Input = TannerSyndromes();
                break;
        }
        bool isHolder = tanner.Act(step, inbox, outbox);
        correctionParts.AddRange(outbox.Corrections.Words.As<ShotWord<T>>());
        return isHolder;
    }

    private ArraySegment<uint> TannerSyndromes()
    {
        var syndromes = new WordBuffer();
        foreach (var (shot, seen) in checks.As<ShotWord<T>>())
        {
            if (rule.TannerSyndrome(seen) is not 0 and var syndrome)
                syndromes.Write(new ShotWord<uint>(shot, syndrome));
        }
        return syndromes.Words;
    }

    private void SendCorrection(Step step, LineMail<T> mail, Outbox outbox)
    {
        foreach (var (shot, part) in correctionParts)
            mail.Sum.Add(shot, part);
        foreach (var (shot, view) in mail.Sum.Drain(step.Shots))
            mail.Send(outbox, shot, view, Lines.Rows);
    }

    private void SolveBlocks(Step step, LineMail<T> mail, Inbox inbox, Outbox outbox)
    {
        mail.ReceiveColumns(inbox);
        foreach (var (shot, part) in correctionParts)
            mail.Sum.Add(shot, part);

        // The block is linear in the view and in the checks, so its two terms are found apart and summed by shot.
        foreach (var (shot, view) in mail.Sum.Drain(step.Shots))
            mail.Sum.Add(shot, rule.Block(T.Zero, view));
        foreach (var (shot, seen) in checks.As<ShotWord<T>>())
            mail.Sum.Add(shot, rule.Block(seen, T.Zero));
        foreach (var (shot, block) in mail.Sum.Drain(step.Shots))
            outbox.Answers.Write(new ShotWord<T>(shot, block));
    }
}
