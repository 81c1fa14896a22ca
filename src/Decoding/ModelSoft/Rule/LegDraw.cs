using System.Runtime.CompilerServices;

namespace ActorDecoder.Decoding;

/// <summary>
/// What a home does with its faults between rounds. A belief is the fault's base plus its viewers' opinions. In the first
/// leg the base is the fault's cost. A later leg draws a factor on each cost and a memory weight γ for each fault, and
/// moves the base by the share γ from that cost towards the last belief. The draw depends only on the leg and the fault.
/// </summary>
/// <param name="Number">The leg's number in its region, or 0 for the first leg of a shot.</param>
/// <param name="KeepsBeliefs">Whether the leg's first base remembers the beliefs of the leg before.</param>
internal readonly unsafe record struct LegDraw(int Number, bool KeepsBeliefs)
{
    private const int Draws = 1 << 13;

    private const double FactorRange = 0.15;
    private const double LeastFreshMemory = -0.4;
    private const double MostFreshMemory = 0.4;
    private const double LeastContinuingMemory = -0.3;
    private const double MostContinuingMemory = 0.75;

    private static readonly short[] Factors = Draw(stream: 0, 1 - FactorRange, 1 + FactorRange);
    private static readonly short[] FreshMemories = Draw(stream: 1, LeastFreshMemory, MostFreshMemory);
    private static readonly short[] ContinuingMemories = Draw(stream: 2, LeastContinuingMemory, MostContinuingMemory);

    public static LegDraw Plain => default;

    /// <summary>A leg that starts from the costs. Its candidate is independent of the others, which suits OSD.</summary>
    public static LegDraw Fresh(int number) => new(number, KeepsBeliefs: false);

    /// <summary>A leg that goes on from the last one's beliefs, which more often ends on a solution by itself.</summary>
    public static LegDraw Continuing(int number) => new(number, KeepsBeliefs: true);

    /// <summary>
    /// Moves each average halfway to its belief, or all the way in a leg's first round. Frozen faults keep theirs.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Average(in HomeRange home, bool isFirstRound)
    {
        for (int i = 0; i < home.Count; i += Vector<short>.Count)
        {
            Vector<short> belief = Vector.Load(home.Beliefs + i), average = Vector.Load(home.Averages + i);
            var moved = isFirstRound ? belief : (belief >> 1) + (average >> 1);
            Vector.ConditionalSelect(CostLanes.IsFrozen(belief), average, moved).Store(home.Averages + i);
        }
    }

    /// <summary>Lists the faults that are believed to have happened.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Decide(in HomeRange home, List<int> happened)
    {
        for (int i = 0; i < home.Count; i += Vector<short>.Count)
        {
            for (uint signs = CostLanes.Negative(Vector.Load(home.Beliefs + i)); signs != 0; signs &= signs - 1)
                happened.Add(home.First + i + BitOperations.TrailingZeroCount(signs));
        }
    }

    /// <summary>Sets the bases and beliefs for a round. Before a leg's first round, all opinions are 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void OpenRound(in HomeRange home, bool isFirstRound)
    {
        if (Number == 0)
        {
            if (isFirstRound)
                new ReadOnlySpan<short>(home.Costs, home.Count).CopyTo(new Span<short>(home.Beliefs, home.Count));
            return;
        }

        short* remembered = home.Beliefs;
        if (isFirstRound)
            remembered = KeepsBeliefs ? home.Averages : null;
        ulong offsets = SeededRandom.Mix((ulong)Number);
        var (factorOffset, memoryOffset) = (home.First + (ushort)offsets, home.First + (ushort)(offsets >> 32));
        fixed (short* factors = Factors, memories = KeepsBeliefs ? ContinuingMemories : FreshMemories)
        {
            for (int i = 0; i < home.Count; i += Vector<short>.Count)
            {
                var cost = Vector.Load(home.Costs + i);
                var drawn = CostLanes.Scale(cost, Vector.Load(factors + ((factorOffset + i) & (Draws - 1))));
                var memory = Vector.Load(memories + ((memoryOffset + i) & (Draws - 1)));
                var last = remembered is null ? drawn : Vector.Load(remembered + i);
                var newBase = drawn + CostLanes.Scale(Vector.SubtractSaturate(last, drawn), memory);
                var belief = isFirstRound
                    ? CostLanes.Change(cost, newBase - cost)
                    : CostLanes.Change(last, Vector.SubtractSaturate(newBase, Vector.Load(home.Bases + i)));
                belief.Store(home.Beliefs + i);
                newBase.Store(home.Bases + i);
            }
        }
    }

    /// <summary>A ring of random weights, whose start is repeated so that a vector can be read from any place.</summary>
    private static short[] Draw(ulong stream, double least, double most)
    {
        var random = new SeededRandom(seed: 0, stream);
        var (low, high) = ((int)(least * (1 << CostLanes.FactorBits)), (int)(most * (1 << CostLanes.FactorBits)));
        var weights = new short[Draws + CostLanes.Count];
        for (int i = 0; i < weights.Length; i++)
            weights[i] = i < Draws ? (short)(low + random.Below(high - low + 1)) : weights[i - Draws];
        return weights;
    }
}
