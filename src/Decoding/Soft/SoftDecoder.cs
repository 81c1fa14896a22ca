using System.Runtime.CompilerServices;

namespace ActorDecoder.Decoding;

/// <summary>
/// The soft decoder over plain arrays. A few shots are active at once, so that their vertices fill the kernel's lanes
/// even on a small code, and a shot that ends is replaced in the next round.
/// </summary>
internal sealed unsafe class SoftDecoder : IBatchDecoder
{
    private const int ViewsAtOnce = 96;

    private readonly SoftSetup setup;
    private readonly SoftKernel[] kernels;
    private readonly int[][] qubits;
    private readonly ActiveShot[] activeShots;
    private readonly (ActiveShot ActiveShot, int Point)[] lanes;
    private readonly int points, squares;

    public SoftDecoder(CodeLayout code, DecoderOptions options, ErrorTypes errors, int? laneCount = null)
    {
        setup = new SoftSetup(code, options, errors);
        (points, squares) = (code.Complex.Size, code.Local.Squares);
        int width = laneCount ?? LaneWidths.Widest, shots = Math.Max(1, ViewsAtOnce / points);
        bool isJoint = errors == ErrorTypes.Both;
        kernels = [.. setup.Phases.Select(c => SoftKernel.Create(ClassTables.Of(code.Local, c, isJoint, width)))];
        qubits = [.. setup.Phases.Select(c => QubitsOfViews(code.Complex, c))];
        activeShots = new ActiveShot[shots];
        for (int i = 0; i < shots; i++)
            activeShots[i] = new(new SoftShot(setup), new uint[points * squares]);
        lanes = new (ActiveShot, int)[width];
        foreach (var kernel in kernels)
            kernel.SetPriors(setup.PriorOf(0));
    }

    public void Decode(DecodeJob job, CancellationToken cancel)
    {
        for (int next = 0; ;)
        {
            cancel.ThrowIfCancellationRequested();
            bool any = false;
            foreach (var (shot, beliefs) in activeShots)
            {
                while (shot.IsDone && next < job.Count)
                    shot.Start(job, next++);
                if (shot.IsDone)
                    continue;
                any = true;
                if (shot.BeginRound())
                    Array.Clear(beliefs);
            }
            if (!any)
                return;
            for (int phase = 0; phase < kernels.Length; phase++)
                RunPhase(job, phase);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RunPhase(DecodeJob job, int phase)
    {
        var (c, kernel, filled) = (setup.Phases[phase], kernels[phase], 0);
        var syndromes = job.Batches[job.Batches.Length == 1 || c.Checks(ErrorType.X) ? 0 : 1].Syndromes;
        int width = kernel.Lanes, bits = setup.Code.CheckBits(c);
        foreach (var active in activeShots)
        {
            if (!active.Shot.IsRunning)
                continue;
            active.Misses = default;
            var syndrome = syndromes[active.Shot.Shot];
            for (int g = 0; g < points; g++)
            {
                uint own = Bits.ReadField<uint>(syndrome, setup.Code.FirstCheck(c, g), bits);
                var view = qubits[phase].AsSpan(g * squares, squares);
                uint said = Gather(active.Beliefs, view, kernel.Beliefs + filled, width);
                if (Belief.IsQuiet(c, own, said) && !setup.ExpectsErrors)
                    continue;
                if (!setup.IsUniform)
                {
                    for (int s = 0; s < view.Length; s++)
                        kernel.Priors[(s * width) + filled] = setup.PriorOf(view[s]);
                }
                kernel.Set(filled, g, own, active.Shot.Leg);
                lanes[filled++] = (active, g);
                if (filled == width)
                    Flush(phase, ref filled);
            }
        }
        if (filled > 0)
            Flush(phase, ref filled);
        foreach (var active in activeShots)
        {
            var shot = active.Shot;
            if (!shot.IsRunning || !shot.EndPhase(phase, active.Misses))
                continue;
            if (shot.WantsDecisions)
            {
                foreach (var batch in job.Batches)
                    ReadDecisions(active.Beliefs, setup.Decider(phase, batch.Errors), shot.Candidate(batch.Errors));
            }
            shot.EndLeg(active.Beliefs);
        }
    }

    private static int[] QubitsOfViews(SquareComplex complex, VertexClass c)
    {
        var qubits = new int[complex.Squares];
        for (int g = 0, i = 0; g < complex.Size; g++)
        {
            for (int s = 0; s < complex.DegreeA * complex.DegreeB; s++)
                qubits[i++] = complex.Qubit(c, g, s);
        }
        return qubits;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void ReadDecisions(uint[] beliefs, VertexClass c, Span<ulong> decisions)
    {
        for (int first = 0, shift = Belief.Shift(c); first < beliefs.Length; first += 64)
        {
            ulong bits = 0;
            for (int qubit = Math.Min(first + 64, beliefs.Length) - 1; qubit >= first; qubit--)
                bits = (bits << 1) | ((beliefs[qubit] >> shift) & 1);
            decisions[first >> 6] = bits;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static uint Gather(uint[] beliefs, ReadOnlySpan<int> view, uint* lane, int width)
    {
        uint said = 0;
        foreach (int qubit in view)
        {
            said |= *lane = beliefs[qubit];
            lane += width;
        }
        return said;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Flush(int phase, ref int filled)
    {
        var kernel = kernels[phase];
        kernel.Run();
        for (int lane = 0, width = kernel.Lanes; lane < filled; lane++)
        {
            var (active, g) = lanes[lane];
            active.Misses += kernel.MissesOf(lane);
            var beliefs = active.Beliefs;
            uint* cell = kernel.Beliefs + lane;
            foreach (int qubit in qubits[phase].AsSpan(g * squares, squares))
            {
                beliefs[qubit] = *cell;
                cell += width;
            }
        }
        filled = 0;
    }

    private sealed record ActiveShot(SoftShot Shot, uint[] Beliefs)
    {
        public Misses Misses { get; set; }
    }
}
