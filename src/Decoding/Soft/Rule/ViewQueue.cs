using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace ActorDecoder.Decoding;

/// <summary>What a vertex brings to a phase of one attempt.</summary>
internal ref struct QueuedView
{
    /// <summary>The array that holds the view's beliefs.</summary>
    public uint[] Beliefs;

    /// <summary>Which of the views in that array it is.</summary>
    public int Number;

    public uint Syndrome;

    /// <summary>The prior of each square, or nothing if all have the uniform one.</summary>
    public ReadOnlySpan<uint> Priors;

    /// <summary>The <see cref="SoftKernel.Salt"/> of each square.</summary>
    public ReadOnlySpan<uint> Salts;
}

/// <summary>
/// One phase of the vertices of a class, for arrays and for actors alike. It settles at once each view that needs no trellis,
/// and queues the others in the lanes of a <see cref="SoftKernel"/>. One thread's own.
/// </summary>
internal sealed unsafe class ViewQueue
{
    // A loop of its own keeps its variables in registers.
    private const MethodImplOptions Hot = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;
    private const byte Unknown = 0, KnownMet = 1, KnownUnmet = 2;

    private readonly SoftKernel kernel;
    private readonly int[] indexOfSquare;
    private readonly uint[] syndromeOfSquare;
    private readonly uint uniformPrior;
    private readonly VertexClass own;
    private readonly bool beginsRound;
    private readonly int squares;
    private readonly Waiting[] waiting;
    private int filled;

    // A bit for each lane that holds other priors than the uniform one.
    private int lanesWithOwnPriors;

    // A vertex that has heard nothing says the same of a syndrome in every shot, so its beliefs are remembered by syndrome.
    private readonly byte[] firstBeliefs, firstOutcomes;

    /// <param name="tables">The class.</param>
    /// <param name="indexOfSquare">
    /// Where a view lies in an array of beliefs: entry v · squares + s is the index of square s of view v.
    /// </param>
    /// <param name="uniformPrior">The prior of every square of a view that is given none.</param>
    /// <param name="beginsRound">Whether this is the first class to speak in a round.</param>
    public ViewQueue(ClassTables tables, int[] indexOfSquare, uint uniformPrior, bool beginsRound)
    {
        (this.indexOfSquare, this.uniformPrior, this.beginsRound) = (indexOfSquare, uniformPrior, beginsRound);
        (own, squares) = (tables.Class, tables.Squares);

        // It is read four entries at a time, so three more must follow the last.
        syndromeOfSquare = [.. tables.SyndromeOfSquare, 0, 0, 0];
        kernel = SoftKernel.Create(tables);
        kernel.SetPriors(uniformPrior);
        waiting = new Waiting[kernel.Lanes];
        firstOutcomes = new byte[1 << tables.CosetOfCheck.Length];
        firstBeliefs = new byte[firstOutcomes.Length * squares];
    }

    /// <summary>
    /// The sums that views add their misses to. The caller reads them after <see cref="Flush"/>, and clears them.
    /// </summary>
    public Misses[] Sums { get; set; } = [];

    /// <summary>Replaces the class's beliefs about a view, now or by the next <see cref="Flush"/>.</summary>
    /// <param name="view">The view.</param>
    /// <param name="order">How to apply the rule.</param>
    /// <param name="sum">Which of the <see cref="Sums"/> takes the vertex's misses.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(in QueuedView view, RoundOrder order, int sum)
    {
        var (beliefs, syndrome) = (view.Beliefs, view.Syndrome);
        var indices = indexOfSquare.AsSpan(view.Number * squares, squares);

        // A quick round seldom needs the kernel, so it looks at a view before it copies it. The class that begins an
        // opening round has heard nothing, and need not look.
        bool isQuick = order.Kind is RoundKind.Quick or RoundKind.Opening;
        var (said, heardSyndrome, disagrees) = (0u, 0u, false);
        if (!isQuick)
            said = Gather(beliefs, indices);
        else if (order.Kind == RoundKind.Quick || !beginsRound)
            (said, heardSyndrome, disagrees) = Inspect(beliefs, indices);

        if (Belief.IsQuiet(own, syndrome, said) && !order.NoneQuiet)
            return;
        if (isQuick && heardSyndrome == syndrome)
        {
            // The diagonal's decisions meet this syndrome too, so the vertex takes them as its own.
            if (disagrees)
                AdoptDecisions(beliefs, indices);
            return;
        }
        bool hasHeardNothing = said == 0 && view.Priors.IsEmpty && order.Kind != RoundKind.Randomized;
        if (hasHeardNothing && firstOutcomes[syndrome] != Unknown)
        {
            // The answer depends on the syndrome alone, and has been worked out before.
            Recall(beliefs, indices, syndrome);
            Sums[sum] += new Misses(firstOutcomes[syndrome] == KnownUnmet ? 1 : 0, syndrome != 0 ? 1 : 0);
            return;
        }

        if (isQuick)
            Gather(beliefs, indices);
        if (!view.Priors.IsEmpty || Word.Has(lanesWithOwnPriors, filled))
            SetPriors(view.Priors);
        if (order.Kind == RoundKind.Randomized)
            SetSalts(view.Salts);
        kernel.Set(filled, syndrome, order);
        waiting[filled++] = new(beliefs, view.Number, sum, hasHeardNothing ? (int)syndrome : -1);
        if (filled == waiting.Length)
            Flush();
    }

    /// <summary>Runs the rule on the views that wait, and writes their beliefs back.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Flush()
    {
        if (filled == 0)
            return;
        kernel.Run();
        for (int lane = 0; lane < filled; lane++)
        {
            var (beliefs, view, sum, firstSyndrome) = waiting[lane];
            Scatter(lane, beliefs, indexOfSquare.AsSpan(view * squares, squares));
            Sums[sum] += kernel.MissesOf(lane);
            if (firstSyndrome >= 0)
                Remember(lane, firstSyndrome);
        }
        filled = 0;
    }

    // The hottest loops outside the kernel. Every index lies within the arrays of the form that listed it.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref uint At(uint[] beliefs, int index) =>
        ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(beliefs), (uint)index);

    /// <summary>Copies a view to the next free lane, and returns the OR of its squares' beliefs.</summary>
    [MethodImpl(Hot)]
    private uint Gather(uint[] beliefs, ReadOnlySpan<int> indices)
    {
        uint* cell = kernel.Beliefs + filled;
        nint lanes = kernel.Lanes;
        uint said = 0;
        foreach (int index in indices)
        {
            said |= *cell = At(beliefs, index);
            cell += lanes;
        }
        return said;
    }

    [MethodImpl(Hot)]
    private void Scatter(int lane, uint[] beliefs, ReadOnlySpan<int> indices)
    {
        uint* cell = kernel.Beliefs + lane;
        nint lanes = kernel.Lanes;
        foreach (int index in indices)
        {
            At(beliefs, index) = *cell;
            cell += lanes;
        }
    }

    /// <summary>
    /// The OR of a view's beliefs, the syndrome of the diagonal's decisions on it, and whether those differ from the
    /// vertex's own.
    /// </summary>
    [MethodImpl(Hot)]
    private (uint Said, uint HeardSyndrome, bool Disagrees) Inspect(uint[] beliefs, ReadOnlySpan<int> indices)
    {
        var heardBit = Vector128.Create(1u << Belief.Shift(own.Diagonal()));
        var ownBit = Vector128.Create(1u << Belief.Shift(own));
        Vector128<uint> said = default, syndrome = default, differences = default;
        fixed (uint* all = beliefs, ofSquare = syndromeOfSquare)
        fixed (int* first = indices)
        {
            for (nint s = 0, last = indices.Length - 1; s <= last; s += 4)
            {
                int* at = first + s;
                var four = s + 3 <= last
                    ? Vector128.Create(all[at[0]], all[at[1]], all[at[2]], all[at[3]])
                    : Vector128.Create(all[at[0]], s + 1 <= last ? all[at[1]] : 0, s + 2 <= last ? all[at[2]] : 0, 0);
                var heard = Vector128.Equals(four & heardBit, heardBit);
                said |= four;
                syndrome ^= heard & Vector128.Load(ofSquare + s);
                differences |= heard ^ Vector128.Equals(four & ownBit, ownBit);
            }
        }
        return (
            said[0] | said[1] | said[2] | said[3],
            syndrome[0] ^ syndrome[1] ^ syndrome[2] ^ syndrome[3],
            differences != Vector128<uint>.Zero);
    }

    [MethodImpl(Hot)]
    private void AdoptDecisions(uint[] beliefs, ReadOnlySpan<int> indices)
    {
        var (to, from) = ((nint)own, (nint)own.Diagonal());
        foreach (int index in indices)
        {
            ref byte first = ref Unsafe.As<uint, byte>(ref At(beliefs, index));
            ref byte belief = ref Unsafe.Add(ref first, to);
            belief = (byte)((belief & ~1) | (Unsafe.Add(ref first, from) & 1));
        }
    }

    [MethodImpl(Hot)]
    private void Recall(uint[] beliefs, ReadOnlySpan<int> indices, uint syndrome)
    {
        var known = firstBeliefs.AsSpan((int)syndrome * squares, indices.Length);
        int shift = Belief.Shift(own);
        for (int s = 0; s < indices.Length; s++)
            At(beliefs, indices[s]) = (uint)known[s] << shift;
    }

    private void Remember(int lane, int syndrome)
    {
        for (int s = 0; s < squares; s++)
            firstBeliefs[(syndrome * squares) + s] = (byte)(kernel.Beliefs[(s * kernel.Lanes) + lane] >> Belief.Shift(own));
        firstOutcomes[syndrome] = kernel.MissesOf(lane).Unmet > 0 ? KnownUnmet : KnownMet;
    }

    [MethodImpl(Hot)]
    private void SetSalts(ReadOnlySpan<uint> salts)
    {
        uint* cell = kernel.Salts + filled;
        nint lanes = kernel.Lanes;
        foreach (uint salt in salts)
        {
            *cell = salt;
            cell += lanes;
        }
    }

    private void SetPriors(ReadOnlySpan<uint> priors)
    {
        for (int s = 0; s < squares; s++)
            kernel.Priors[(s * kernel.Lanes) + filled] = priors.IsEmpty ? uniformPrior : priors[s];
        lanesWithOwnPriors = priors.IsEmpty ? lanesWithOwnPriors & ~(1 << filled) : lanesWithOwnPriors | (1 << filled);
    }

    /// <summary>The view in a lane, with its syndrome if its beliefs are to be remembered, and −1 if not.</summary>
    private readonly record struct Waiting(uint[] Beliefs, int View, int Sum, int FirstSyndrome);
}
