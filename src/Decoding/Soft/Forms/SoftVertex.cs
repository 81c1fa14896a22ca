using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ActorDecoder.Decoding;

/// <summary>
/// One vertex of the soft decoder in messages. In its class's turn it takes in the lines that its neighbours sent, applies the
/// rule for every running attempt, and sends on the lines that changed. It has a block only once there is something in it.
/// </summary>
internal sealed class SoftVertex(SoftVertex.Role role) : IVertexProgram
{
    private VertexBlock?[] blocks = [];
    private Stack<VertexBlock>? spareBlocks;

    // For each shot. They are empty if the vertex was given none.
    private ushort[] syndromes = [];
    private uint[]?[] priorsOfShot = [];

    // Empty where the role's uniform prior holds.
    private uint[] usualPriors = [];
    private uint[] salts = role.SaltsBySquare;

    public static Func<VertexClass, IVertexProgram> Factory(LocalStructure local, DecoderSetup setup)
    {
        Role[] roles = [.. VertexClasses.All.ToArray().Select(c => new Role(c, local, setup))];
        return c => new SoftVertex(roles[(int)c]);
    }

    public bool Act(Step step, Inbox inbox, Outbox outbox)
    {
        Receive(inbox);
        if (step.Kind == StepKind.Load)
            TakeSyndromes(inbox.Input, step.Shots);
        else if (step.Kind == StepKind.Prepare)
            TakeSaltsAndPriors(inbox.Input, step.Shots);
        else if (step.Class == role.Class && step.Kind == StepKind.Output)
            Report(step.Shared!, outbox.Answers);
        else if (step.Class == role.Class)
            TakeTurn(new TurnOrders(step.Shared!), outbox);
        return syndromes.Length > 0 || usualPriors.Length > 0 || blocks.AsSpan().ContainsAnyExcept((VertexBlock?)null);
    }

    private void TakeSyndromes(ArraySegment<uint> input, int shots)
    {
        syndromes = new ushort[shots];
        foreach (var (shot, syndrome) in input.As<ShotWord<uint>>())
            syndromes[shot] = (ushort)syndrome;
    }

    private void TakeSaltsAndPriors(ArraySegment<uint> input, int shots)
    {
        salts = [.. input[..role.Squares]];
        if (input.Count == role.Squares)
            return;
        usualPriors = [.. input[role.Squares..(2 * role.Squares)]];
        var changes = input[(2 * role.Squares)..].As<ShotPrior>();
        priorsOfShot = changes.IsEmpty ? [] : new uint[shots][];
        foreach (var (shot, square, prior) in changes)
            (priorsOfShot[shot] ??= [.. usualPriors])[square] = prior;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Receive(Inbox inbox)
    {
        var ring = role.Shape.Incoming;
        foreach (int edge in inbox.FilledEdges)
        {
            for (var rest = inbox[edge]; !rest.IsEmpty; rest = rest[ring.WordsPerMessage..])
                Block((int)rest[0]).Receive(edge - ring.FirstEdge, rest[1..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private VertexBlock Block(int number) => number < blocks.Length && blocks[number] is { } known ? known : AddBlock(number);

    private VertexBlock AddBlock(int number)
    {
        if (number >= blocks.Length)
            Array.Resize(ref blocks, Math.Max(number + 1, 2 * blocks.Length));
        return blocks[number] = spareBlocks?.TryPop(out var spare) == true ? spare : new(role.Shape);
    }

    private void TakeTurn(TurnOrders orders, Outbox outbox)
    {
        ForgetIdlePlaces(orders.Running);
        var misses = role.Tools is { Value: var tools } ? Speak(tools, orders) : [];
        for (int number = 0; number < Math.Min(blocks.Length, orders.Blocks); number++)
        {
            if (blocks[number] is { } block)
                Count(number * Places.PerBlock, orders.Running[number], block.Send(number, outbox), misses, outbox);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ForgetIdlePlaces(ReadOnlySpan<uint> running)
    {
        for (int number = 0; number < blocks.Length; number++)
        {
            if (blocks[number] is not { } block)
                continue;
            if (number < running.Length && running[number] != 0)
            {
                block.Keep(running[number]);
                continue;
            }
            block.Clear();
            (spareBlocks ??= []).Push(block);
            blocks[number] = null;
        }
    }

    /// <summary>Applies the rule in every running place, and returns the misses of each place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Misses[] Speak(SpeakerTools tools, TurnOrders orders)
    {
        var queue = tools.Queue;
        var ofPlace = orders.OfPlace;
        if (queue.Sums.Length < ofPlace.Length)
            queue.Sums = new Misses[2 * ofPlace.Length];
        Array.Clear(queue.Sums, 0, ofPlace.Length);
        var running = orders.Running;
        var view = new QueuedView { Salts = salts };
        for (int number = 0; number < running.Length; number++)
        {
            var block = number < blocks.Length ? blocks[number] : null;
            if (block is null && AreAllQuiet(running[number], ofPlace[(number * Places.PerBlock)..]))
                continue;
            view.Beliefs = tools.ViewsOf(number);
            (block ?? AddBlock(number)).WriteViews(view.Beliefs);
            foreach (int lane in Word.Support(running[number]))
            {
                int place = (number * Places.PerBlock) + lane;
                var order = ofPlace[place];
                view.Number = lane;
                view.Syndrome = SyndromeOf(order.Shot);
                view.Priors = PriorsOf(order.Shot);
                queue.Add(view, order, sum: place);
            }
        }
        queue.Flush();
        for (int number = 0; number < Math.Min(blocks.Length, running.Length); number++)
            blocks[number]?.ReadViews(tools.ViewsOf(number));
        return queue.Sums;
    }

    /// <summary>
    /// Whether the vertex has nothing to say in the running places of a block about which it has heard nothing.
    /// </summary>
    private bool AreAllQuiet(uint running, ReadOnlySpan<RoundOrder> orders)
    {
        foreach (int lane in Word.Support(running))
        {
            if (SyndromeOf(orders[lane].Shot) != 0 || orders[lane].NoneQuiet)
                return false;
        }
        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint SyndromeOf(int shot) => syndromes.Length > 0 ? syndromes[shot] : 0u;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private uint[] PriorsOf(int shot) => priorsOfShot.Length > 0 && priorsOfShot[shot] is { } own ? own : usualPriors;

    /// <summary>Counts, for each running place of a block, its changed lines as messages, and its misses if it has any.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Count(int firstPlace, uint running, Vector128<byte> changedLines, Misses[] misses, Outbox outbox)
    {
        Span<byte> lines = stackalloc byte[Places.PerBlock];
        changedLines.CopyTo(lines);
        var ring = role.Shape.Outgoing;
        foreach (int lane in Word.Support(running))
        {
            ushort messages = lines[lane];
            var own = misses.Length > 0 ? misses[firstPlace + lane] : default;
            if ((messages | own.Unmet | own.HeardUnmet) == 0)
                continue;
            EdgeCounts<ushort> byKind = ring.ByRows ? new(messages) : new(0, messages);
            outbox.Count(new((ushort)(firstPlace + lane), byKind, (ushort)(messages * ring.Length), Steering: own.ToSteering()));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Report(uint[] wanted, WordBuffer answers)
    {
        for (int number = 0; number < Math.Min(blocks.Length, wanted.Length); number++)
        {
            if (blocks[number] is not { } block || wanted[number] == 0)
                continue;
            int firstPlace = number * Places.PerBlock;
            foreach (var (subject, decider) in role.Deciders)
            {
                var beliefs = block.Plane(decider);
                for (int s = 0; s < beliefs.Length; s++)
                {
                    foreach (int lane in Word.Support(Belief.Decisions(beliefs[s]) & wanted[number]))
                        answers.Write(new SquareReport((ushort)(firstPlace + lane), (byte)s, subject));
                }
            }
            foreach (int lane in Word.Support(wanted[number] >> Places.PerBlock))
            {
                answers.Write(new SquareReport((ushort)(firstPlace + lane), Square: 0, ReportSubject.Beliefs));
                block.WriteView(lane, answers.Append(role.Squares));
            }
        }
    }

    /// <summary>What the vertices of a class share.</summary>
    internal sealed class Role
    {
        public Role(VertexClass c, LocalStructure local, DecoderSetup setup)
        {
            var errors = setup.Errors;
            (Class, Squares) = (c, local.Squares);
            Shape = new BlockShape(local, c, errors);
            SaltsBySquare = [.. Enumerable.Range(0, Squares).Select(SoftKernel.Salt)];
            Deciders = [.. errors.Each().Select(type =>
                (type == ErrorType.X ? ReportSubject.XError : ReportSubject.ZError, Ring.Decider(c, type)))];
            if (!Ring.Speaks(c, errors))
                return;
            var tables = ClassTables.Of(local, c, errors == ErrorTypes.Both, LaneWidths.Widest);
            uint uniformPrior = Prior.Of(errors, setup.Options.Priors![0]);
            bool beginsRound = c == Ring.Round(errors).First(each => Ring.Speaks(each, errors));
            Tools = new(() => new(new ViewQueue(tables, VertexBlock.Indices(Squares), uniformPrior, beginsRound), Squares));
        }

        public VertexClass Class { get; }

        public int Squares { get; }

        /// <summary>The salts of a vertex that was given none.</summary>
        public uint[] SaltsBySquare { get; }

        public BlockShape Shape { get; }

        /// <summary>For each type of error, whose decisions are reported when a leg ends with this class's phase.</summary>
        public (ReportSubject Subject, VertexClass Decider)[] Deciders { get; }

        /// <summary>Null for a class that only relays.</summary>
        public PerThread<SpeakerTools>? Tools { get; }
    }

    /// <summary>The scratch memory that the vertices of a class take turns with on one thread.</summary>
    internal sealed class SpeakerTools(ViewQueue queue, int squares)
    {
        private readonly List<uint[]> views = [];

        public ViewQueue Queue => queue;

        /// <summary>Room for the views of one block.</summary>
        public uint[] ViewsOf(int block)
        {
            while (views.Count <= block)
                views.Add(new uint[squares * Places.PerBlock]);
            return views[block];
        }
    }
}
