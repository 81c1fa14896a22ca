using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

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
    private readonly int[] places;
    private readonly uint[] syndromeOfSquare;
    private readonly uint uniformPrior, decisionBits;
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
    /// <param name="places">
    /// Where a view lies in an array of beliefs: entry v · squares + s is the index of square s of view v.
    /// </param>
    /// <param name="uniformPrior">The prior of every square of a view that is given none.</param>
    /// <param name="beginsRound">Whether this is the first class to speak in a round.</param>
    public ViewQueue(ClassTables tables, int[] places, uint uniformPrior, bool beginsRound)
    {
        (this.places, this.uniformPrior, this.beginsRound) = (places, uniformPrior, beginsRound);
        (own, squares, syndromeOfSquare) = (tables.Class, tables.Squares, tables.SyndromeOfSquare);
        decisionBits = (1u << Belief.Shift(own)) | (1u << Belief.Shift(own.Diagonal()));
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
        var indices = places.AsSpan(view.Number * squares, squares);

        // A quick round seldom needs the kernel, so it looks at a view before it copies it.
        bool isQuick = order.Kind is RoundKind.Quick or RoundKind.Opening;
        uint said = 0, heardSyndrome = 0;
        if (!isQuick)
            said = Gather(beliefs, indices);
        else if (order.Kind == RoundKind.Quick || !beginsRound)
            (said, heardSyndrome) = Inspect(beliefs, indices);

        if (Belief.IsQuiet(own, syndrome, said) && !order.NoneQuiet)
            return;
        if (isQuick && heardSyndrome == syndrome)
        {
            if ((said & decisionBits) != 0)
                AdoptDecisions(beliefs, indices);
            return;
        }
        bool isFirst = said == 0 && view.Priors.IsEmpty && order.Kind != RoundKind.Randomized;
        if (isFirst && firstOutcomes[syndrome] != Unknown)
        {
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
        waiting[filled++] = new(beliefs, view.Number, sum, isFirst ? (int)syndrome : -1);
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
            Scatter(lane, beliefs, places.AsSpan(view * squares, squares));
            Sums[sum] += kernel.MissesOf(lane);
            if (firstSyndrome >= 0)
                Remember(lane, firstSyndrome);
        }
        filled = 0;
    }

    // The hottest loops outside the kernel. Every place lies within the arrays of the form that listed it.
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

    /// <summary>The OR of a view's beliefs, and the syndrome of the diagonal's decisions on it.</summary>
    [MethodImpl(Hot)]
    private (uint Said, uint HeardSyndrome) Inspect(uint[] beliefs, ReadOnlySpan<int> indices)
    {
        // A square's syndrome is multiplied by the decision's bit where it stands, and the sum is shifted down once.
        int shift = Belief.Shift(own.Diagonal());
        var ofSquare = syndromeOfSquare.AsSpan(0, indices.Length);
        ulong said = 0, sum = 0, decision = 1UL << shift;
        for (int s = 0; s < indices.Length; s++)
        {
            ulong square = At(beliefs, indices[s]);
            said |= square;
            sum ^= (square & decision) * ofSquare[s];
        }
        return ((uint)said, (uint)(sum >> shift));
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
