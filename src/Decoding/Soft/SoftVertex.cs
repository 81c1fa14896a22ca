using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ActorDecoder.Decoding;

/// <summary>
/// One vertex of the soft decoder in messages. Its shots share the kernel's lanes, and it sends only the lines that changed.
/// </summary>
internal sealed unsafe class SoftVertex(SoftVertex.Role role) : IVertexProgram
{
    private readonly List<(int Shot, int Leg, UInt128 View)> candidates = [];
    private Dictionary<int, VertexShot> views = [];
    private ArraySegment<uint> priors;
    private int point;

    public static Func<VertexClass, IVertexProgram> Factory(LocalStructure local, ErrorTypes errors)
    {
        Role[] roles = [.. VertexClasses.All.ToArray().Select(c => new Role(
            c, local, new Ring(local, Ring.Previous(c), errors), new Ring(local, c, errors),
            Ring.Speaks(c, errors) ? ClassTables.Of(local, c, errors == ErrorTypes.Both, LaneWidths.Widest) : null))];
        return c => new SoftVertex(roles[(int)c]);
    }

    public bool Act(Step step, Inbox inbox, Outbox outbox)
    {
        Receive(inbox);
        switch (step.Kind)
        {
            case StepKind.Load:
                foreach (var (shot, syndrome) in inbox.Input.As<ShotWord<uint>>())
                    View(shot, 0).Syndrome = syndrome;
                break;
            case StepKind.Prepare:
                (point, priors) = ((int)inbox.Input[0], inbox.Input[1..].ToArray());
                return true;
            case StepKind.Phase or StepKind.Relay when step.Class == role.Class:
                Speak(SoftHeader.Of(step), SoftHeader.Orders(step), outbox);
                break;
            case StepKind.Output:
                Report(step, outbox);
                break;
        }
        return views.Count > 0;
    }

    private VertexShot View(int shot, int freshLeg)
    {
        var view = CollectionsMarshal.GetValueRefOrAddDefault(views, shot, out _) ??= new VertexShot(role.Local.Squares);
        view.MoveTo(freshLeg);
        return view;
    }

    private void Receive(Inbox inbox)
    {
        var ring = role.Incoming;
        for (int line = 0; line < ring.Lines; line++)
        {
            var messages = inbox[EdgeOf(ring, line)];
            for (var rest = messages; !rest.IsEmpty; rest = rest[ring.WordsPerMessage..])
            {
                var (shot, freshLeg) = Ring.Header(rest);
                ring.Read(rest, line, View(shot, freshLeg).Beliefs);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Speak(SoftHeader header, ReadOnlySpan<SoftOrder> orders, Outbox outbox)
    {
        var kernel = role.Rule?.Kernel.Value;
        Span<int> lanes = stackalloc int[kernel?.Lanes ?? 0];
        int filled = 0, live = 0;
        bool primed = false;
        foreach (var order in orders)
        {
            if (!views.TryGetValue(order.Shot, out var view) && (header.NoneQuiet == 0 || kernel is null))
                continue;
            live++;
            view ??= View(order.Shot, order.FreshLeg);
            if (order.Task != SoftTask.Speak)
                continue;
            view.MoveTo(order.FreshLeg);
            if (kernel is null || (header.NoneQuiet == 0 && Belief.IsQuiet(role.Class, view.Syndrome, view.Said())))
            {
                Send(order.Shot, view, default, outbox);
                continue;
            }
            if (!primed)
                Prime(kernel, header.Prior);
            primed = true;
            var words = view.Beliefs;
            for (int s = 0; s < words.Length; s++)
                kernel.Beliefs[(s * lanes.Length) + filled] = words[s];
            kernel.Set(filled, point, view.Syndrome, order.Leg);
            lanes[filled++] = order.Shot;
            if (filled == lanes.Length)
                filled = Flush(kernel, lanes, outbox);
        }
        if (filled > 0)
            Flush(kernel!, lanes[..filled], outbox);
        if (live < views.Count)
            ForgetAllBut(orders);
    }

    private void Prime(SoftKernel kernel, uint prior)
    {
        kernel.SetPriors(prior);
        for (int s = 0; s < priors.Count; s++)
            new Span<uint>(kernel.Priors + (s * kernel.Lanes), kernel.Lanes).Fill(priors[s]);
    }

    /// <summary>Runs the rule for the shots in the lanes, and returns the number of lanes then in use.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Flush(SoftKernel kernel, ReadOnlySpan<int> shots, Outbox outbox)
    {
        kernel.Run();
        for (int lane = 0; lane < shots.Length; lane++)
        {
            var view = views[shots[lane]];
            var words = view.Beliefs;
            for (int s = 0; s < words.Length; s++)
                words[s] = kernel.Beliefs[(s * kernel.Lanes) + lane];
            Send(shots[lane], view, kernel.MissesOf(lane), outbox);
        }
        return 0;
    }

    private void Send(int shot, VertexShot view, Misses misses, Outbox outbox)
    {
        var ring = role.Outgoing;
        uint lines = ring.Changes(view.Beliefs, view.Sent);
        foreach (int line in Word.Support(lines))
            ring.Write(outbox.Edges[EdgeOf(ring, line)], shot, view.FreshLeg, line, view.Beliefs);
        view.Beliefs.CopyTo(view.Sent);
        int messages = Word.Weight(lines);
        if (messages == 0 && misses == default)
            return;
        EdgeCounts<ushort> byKind = ring.ByRows ? new((ushort)messages) : new(0, (ushort)messages);
        int squares = messages * (ring.ByRows ? role.Local.DegreeB : role.Local.DegreeA);
        outbox.Count(new((ushort)shot, byKind, (ushort)squares, Steering: misses.ToSteering()));
    }

    private int EdgeOf(Ring ring, int line) => ring.ByRows ? line : role.Local.DegreeA + line;

    private void ForgetAllBut(ReadOnlySpan<SoftOrder> orders)
    {
        Dictionary<int, VertexShot> kept = [];
        foreach (var order in orders)
        {
            if (views.TryGetValue(order.Shot, out var view))
                kept[order.Shot] = view;
        }
        views = kept;
    }

    private void Report(Step step, Outbox outbox)
    {
        var orders = SoftHeader.Orders(step);
        if (orders is [{ Task: SoftTask.Correct }, ..])
        {
            Correct(orders, outbox);
            return;
        }
        foreach (var order in step.Class == role.Class ? orders : [])
        {
            if (!views.TryGetValue(order.Shot, out var view) || view.FreshLeg != order.FreshLeg)
                continue;
            if (order.Task == SoftTask.ReportBeliefs)
            {
                outbox.Answers.Add(order.Shot);
                view.Beliefs.CopyTo(outbox.Answers.Append(view.Beliefs.Length));
                continue;
            }
            var decisions = view.Decisions(order.Task == SoftTask.ReportOwn ? role.Class : role.Class.Diagonal());
            if (decisions != 0)
            {
                candidates.Add((order.Shot, order.Leg, decisions));
                outbox.Answers.Write(new ShotWord<UInt128>(order.Shot, decisions));
            }
        }
    }

    private void Correct(ReadOnlySpan<SoftOrder> orders, Outbox outbox)
    {
        var known = candidates.ToDictionary(candidate => (candidate.Shot, candidate.Leg), candidate => candidate.View);
        foreach (var order in orders)
        {
            if (!known.TryGetValue((order.Shot, order.Leg), out var view))
                continue;
            if (role.Local.IsWide)
                outbox.Corrections.Write(new ShotWord<UInt128>(order.Shot, view));
            else
                outbox.Corrections.Write(new ShotWord<ulong>(order.Shot, (ulong)view));
        }
    }

    /// <summary>What the vertices of a class share. A class that only relays has no rule.</summary>
    internal sealed record Role(VertexClass Class, LocalStructure Local, Ring Incoming, Ring Outgoing, ClassTables? Rule);
}
