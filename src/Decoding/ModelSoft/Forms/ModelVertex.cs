using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ActorDecoder.Decoding;

/// <summary>One vertex of the soft decoder on a model, for one batch. ModelProtocol.cs describes the steps.</summary>
/// <param name="wiring">Its view and edges.</param>
/// <param name="lastPhase">The last phase of a round.</param>
/// <param name="ruleSize">The scratch memory that the rule needs.</param>
internal sealed unsafe class ModelVertex(VertexWiring wiring, int lastPhase, RuleSize ruleSize) : IVertexProgram
{
    private readonly List<Track?> tracks = [];
    private readonly List<Track> running = [];
    private readonly int[] columnSums = new int[wiring.Degree + 1];

    public bool Act(Step step, Inbox inbox, Outbox outbox)
    {
        switch (step.Kind)
        {
            case StepKind.Prepare:
                StartLegs(inbox.Input);
                OpenRound(outbox);
                break;
            case StepKind.Phase:
                TakeBeliefs(inbox);
                if (step.Phase == wiring.Phase)
                    ApplyRule(outbox);
                if (step.Phase == lastPhase)
                    SendColumns(outbox);
                break;
            case StepKind.Gather:
                CheckSyndromes(inbox, outbox);
                break;
            default:
                EndLegs(MemoryMarshal.Cast<uint, LegEnd>(step.Shared), outbox.Answers);
                break;
        }
        return running.Count > 0;
    }

    private void StartLegs(ReadOnlySpan<uint> input)
    {
        while (!input.IsEmpty)
        {
            var start = MemoryMarshal.Cast<uint, LegStart>(input)[0];
            input = input[(sizeof(LegStart) / sizeof(uint))..];
            int costWords = start.HasCosts ? wiring.HomeFaults / 2 : 0;
            while (tracks.Count <= start.Track)
                tracks.Add(null);
            var track = tracks[start.Track] ??= new Track(wiring);
            track.Start(start, start.HasCosts ? MemoryMarshal.Cast<uint, short>(input[..costWords]) : wiring.ModelCosts);
            running.Add(track);
            input = input[costWords..];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void OpenRound(Outbox outbox)
    {
        foreach (var track in running)
        {
            fixed (short* state = track.HomeState, arrived = track.Arrived)
            {
                var home = HomeRangeIn(state);
                track.Leg.Draw.OpenRound(home, track.IsInFirstRound);
                BeliefOrder.Gather(home.Beliefs, wiring.Unshared, arrived + wiring.ArrivalStarts[wiring.Degree]);
                Send(track, home.Beliefs, wiring.Opening, outbox);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeBeliefs(Inbox inbox)
    {
        foreach (int edge in inbox.FilledEdges)
        {
            var payload = inbox[edge];
            int start = wiring.ArrivalStarts[edge], count = wiring.ArrivalStarts[edge + 1] - start;
            for (int entry = 0; entry < payload.Length; entry += EntryWords(count))
            {
                var beliefs = MemoryMarshal.Cast<uint, short>(payload[(entry + 1)..])[..count];
                beliefs.CopyTo(tracks[(int)payload[entry]]!.Arrived.AsSpan(start));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ApplyRule(Outbox outbox)
    {
        var rule = ModelRule.OfThisThread(ruleSize);
        rule.Cells[wiring.View.Cells.Length] = CostLanes.Frozen;
        foreach (var track in running)
        {
            fixed (short* state = track.HomeState, arrived = track.Arrived, opinions = track.Opinions)
            {
                BeliefOrder.Gather(arrived, wiring.ArrivalOfCell, rule.Cells);
                rule.Apply(wiring.View, track.Leg.Syndrome, rule.Cells, opinions);
                Send(track, rule.Cells, wiring.PassedOn, outbox);

                var home = HomeRangeIn(state);
                BeliefOrder.Gather(rule.Cells, wiring.HomeCells, home.Beliefs);
                LegDraw.Average(home, track.IsInFirstRound);
                track.Happened.Clear();
                LegDraw.Decide(home, track.Happened);
                track.IsInFirstRound = false;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Send(Track track, short* beliefs, BeliefRoute[] routes, Outbox outbox)
    {
        var (messages, values) = (0, 0);
        foreach (var (edge, places) in routes)
        {
            if (track.Leg.HasCosts && AreFrozen(beliefs, places))
                continue;
            var entry = outbox.Edges[edge].Append(EntryWords(places.Length));
            entry[0] = (uint)track.Leg.Track;
            entry[^1] = 0;
            fixed (uint* words = entry)
                BeliefOrder.Gather(beliefs, places, (short*)(words + 1));
            messages++;
            values += places.Length;
        }
        Count(track, messages, values, outbox);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SendColumns(Outbox outbox)
    {
        foreach (var track in running)
        {
            track.Residual = track.Leg.Syndrome;
            if (track.Happened.Count == 0)
                continue;
            foreach (int fault in track.Happened)
            {
                int i = fault - wiring.FirstFault;
                foreach (var (edge, column) in wiring.Effects.AsSpan(wiring.EffectStarts[i]..wiring.EffectStarts[i + 1]))
                    columnSums[edge] ^= column;
            }
            track.Residual ^= columnSums[wiring.Degree];

            int messages = 0;
            for (int edge = 0; edge < wiring.Degree; edge++)
            {
                if (columnSums[edge] == 0)
                    continue;
                outbox.Edges[edge].Add((uint)track.Leg.Track);
                outbox.Edges[edge].Add((uint)columnSums[edge]);
                messages++;
            }
            Count(track, messages, values: messages, outbox);
            Array.Clear(columnSums);
        }
    }

    private void CheckSyndromes(Inbox inbox, Outbox outbox)
    {
        foreach (int edge in inbox.FilledEdges)
        {
            var payload = inbox[edge];
            for (int entry = 0; entry < payload.Length; entry += 2)
                tracks[(int)payload[entry]]!.Residual ^= (int)payload[entry + 1];
        }
        foreach (var track in running)
        {
            if (track.Residual != 0)
                outbox.Count(new((ushort)track.Leg.Shot, Messages: default, Values: 0, Steering: new(First: 1, Second: 0)));
        }
    }

    private void EndLegs(ReadOnlySpan<LegEnd> ends, WordBuffer answers)
    {
        foreach (var (number, wantsBeliefs) in ends)
        {
            if (number >= tracks.Count || tracks[number] is not { IsRunning: true } track)
                continue;
            track.IsRunning = false;
            if (track.Happened.Count == 0 && !wantsBeliefs)
                continue;
            answers.Write(new LegReport(number, track.Happened.Count));
            foreach (int fault in track.Happened)
                answers.Add((uint)fault);
            if (wantsBeliefs)
                MemoryMarshal.Cast<short, uint>(track.Averages).CopyTo(answers.Append(wiring.HomeFaults / 2));
        }
        running.RemoveAll(track => !track.IsRunning);
    }

    /// <summary>Counts messages in as many tallies as it takes.</summary>
    private static void Count(Track track, int messages, int values, Outbox outbox)
    {
        while (messages + values > 0)
        {
            var (someMessages, someValues) = (ushort.CreateSaturating(messages), ushort.CreateSaturating(values));
            outbox.Count(new((ushort)track.Leg.Shot, new(someMessages), someValues));
            messages -= someMessages;
            values -= someValues;
        }
    }

    private static bool AreFrozen(short* beliefs, int[] places)
    {
        foreach (int place in places)
        {
            if (beliefs[place] != CostLanes.Frozen)
                return false;
        }
        return true;
    }

    private static int EntryWords(int beliefs) => 1 + ((beliefs + 1) / 2);

    private HomeRange HomeRangeIn(short* state) => new()
    {
        First = wiring.FirstFault,
        Count = wiring.HomeFaults,
        Costs = state,
        Beliefs = state + wiring.HomeFaults,
        Bases = state + (2 * wiring.HomeFaults),
        Averages = state + (3 * wiring.HomeFaults),
    };

    /// <summary>What the vertex keeps of the shot on one track.</summary>
    private sealed class Track(VertexWiring wiring)
    {
        public LegStart Leg { get; private set; }

        public bool IsRunning { get; set; }

        public bool IsInFirstRound { get; set; }

        /// <summary>What the faults that are believed to have happened leave of the local syndrome.</summary>
        public int Residual { get; set; }

        public short[] Arrived { get; } = new short[wiring.Arrivals + 1];

        public short[] Opinions { get; } = new short[wiring.View.Cells.Length];

        /// <summary>The home faults' costs, beliefs, bases and averages, one after another.</summary>
        public short[] HomeState { get; } = new short[4 * wiring.HomeFaults];

        public ReadOnlySpan<short> Averages => HomeState.AsSpan(3 * wiring.HomeFaults);

        public List<int> Happened { get; } = [];

        public void Start(LegStart leg, ReadOnlySpan<short> costs)
        {
            (Leg, IsRunning, IsInFirstRound) = (leg, true, true);
            costs.CopyTo(HomeState);
            Array.Clear(Opinions);

            // No message brings the belief of a frozen fault.
            Array.Fill(Arrived, CostLanes.Frozen);
        }
    }
}
