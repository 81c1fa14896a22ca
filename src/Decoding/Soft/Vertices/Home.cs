using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace ActorDecoder.Decoding;

/// <summary>
/// A vertex's care for the faults whose home it is, in one shot. It sets each fault's <i>base</i>, the part of the belief that
/// is no viewer's opinion. At first that is the fault's cost. Later attempts and legs put a random factor on the cost, and move
/// the base by a random share, the memory weight, from there towards the last belief, as Relay-BP does.
/// </summary>
internal sealed class Home
{
    private const int MostBase = 62 * Costs.Bit;

    /// <summary>Where <see cref="SoftLayout.CanLockIn"/>, a belief this near to zero is a doubt.</summary>
    private const int SureBelief = 2 * Costs.Bit;

    private readonly SoftLayout layout;
    private readonly int vertex, firstFault, firstPlace;
    private readonly Surroundings surroundings;

    // Each fault's cost now and at the last turn, the factor that pushes it out of the best correction, and its average belief.
    private readonly CostRow[] costs, costsAtTurn, bases, pushes, averages;
    private readonly List<int> decided = [];
    private readonly Correlations? correlations;

    // The true costs, where the shot has its own.
    private int[]? ownCosts;
    private bool hasOwnCosts, hasHeardCosts, hasAverages;

    public Home(SoftLayout layout, int vertex, Surroundings surroundings, int firstPlace)
    {
        (this.layout, this.vertex, this.surroundings, this.firstPlace) = (layout, vertex, surroundings, firstPlace);
        (firstFault, int count) = layout.HomeFaults(vertex);
        CostRow[] Rows() => count == 0 ? [] : new CostRow[count / Costs.RowLength];
        (costs, costsAtTurn, bases, pushes, averages) = (Rows(), Rows(), Rows(), Rows(), Rows());
        if (layout.Pairs is { } pairs && count > 0)
            correlations = new Correlations(layout, pairs, vertex, surroundings);
    }

    /// <summary>Its faults in the best correction so far, ascending.</summary>
    public List<int> Best { get; } = [];

    /// <summary>Whether a fault is decided whose true cost is more than the vertices go by, or a belief is unsure.</summary>
    public bool HasDoubtfulDecision { get; private set; }

    private Span<CostRow> Beliefs => surroundings.Beliefs.AsSpan(firstPlace, costs.Length * Costs.RowLength).Rows();

    /// <summary>The true cost of one of its faults.</summary>
    public int CostOf(int fault) => hasOwnCosts ? ownCosts![fault - firstFault] : layout.Priors.CostOf(fault);

    /// <summary>The true cost of the mixed fault of one of its pairings.</summary>
    public int MixedCostOf(int pairing) => correlations!.MixedCostOf(pairing);

    public void ForgetPriors()
    {
        hasOwnCosts = false;
        correlations?.ForgetPriors();
    }

    public void SetPrior(in Note note)
    {
        if (!hasOwnCosts)
        {
            ownCosts ??= new int[costs.Length * Costs.RowLength];
            for (int i = 0; i < ownCosts.Length; i++)
                ownCosts[i] = layout.ModelFault[firstFault + i] < 0 ? Costs.Impossible : layout.Priors.CostOf(firstFault + i);
            hasOwnCosts = true;
        }
        if (note.Kind == NoteKind.Cost)
            ownCosts![note.A - firstFault] = note.B;
        correlations?.SetPrior(note);
    }

    public void StartFromRest()
    {
        var atRest = layout.Rest.VertexCosts.AsSpan(firstFault, costs.Length * Costs.RowLength).Rows();
        for (int row = 0; row < atRest.Length; row++)
        {
            costs[row] = costsAtTurn[row] = bases[row] = atRest[row];
            pushes[row] = default;
        }
        (hasHeardCosts, hasAverages, HasDoubtfulDecision) = (false, false, false);
        correlations?.StartFromRest();
    }

    /// <summary>
    /// Puts in the shot's own costs and the attempt's factors. All homes do so at once, so none reads a belief.
    /// </summary>
    public void Open(in Order order)
    {
        for (int i = 0; hasOwnCosts && i < ownCosts!.Length; i++)
            costs.AsSpan().Cells()[i] = Costs.AtVertex(ownCosts[i]);
        if (!hasOwnCosts && order.Attempt == 0)
            return;
        foreach (int fault in Best)
            pushes.AsSpan().Cells()[fault - firstFault] = RandomWeights.Push(order, fault);
        var beliefs = Beliefs;
        var weights = new RandomWeights(order, firstFault, isHot: false);
        for (int row = 0; row < costs.Length; row++)
        {
            var next = AsBase(row, Costs.Scale(costs[row], weights.Factors(row) + pushes[row]));
            beliefs[row] += next - bases[row];
            (bases[row], costsAtTurn[row]) = (next, costs[row]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void HearCorrelation(int pairing, int cost)
    {
        correlations!.Hear(pairing, cost, costs.AsSpan().Cells());
        hasHeardCosts = true;
    }

    /// <summary>Whether the other basis has changed a cost by enough to be worth a turn.</summary>
    public bool HasNewCosts(int suspect)
    {
        if (!hasHeardCosts)
            return false;
        var beliefs = Beliefs;
        for (int row = 0; row < costs.Length; row++)
        {
            if (News.Between(beliefs[row], beliefs[row] + costs[row] - costsAtTurn[row], suspect) != CostRow.Zero)
                return true;
        }
        return false;
    }

    /// <summary>Sets the bases at the start of a turn.</summary>
    /// <param name="order">The order.</param>
    /// <param name="isHot">Whether the leg's weights apply.</param>
    /// <param name="scratch">Room for as many rows as it has.</param>
    /// <returns>The neighbours for which that is news.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ulong Rebase(in Order order, bool isHot, Span<CostRow> scratch)
    {
        if (order.Attempt == 0 && order.Leg == 0 && !hasHeardCosts)
            return 0;
        var beliefs = Beliefs;
        var weights = new RandomWeights(order, firstFault, isHot);
        int suspect = News.Suspect(order);
        for (int row = 0; row < beliefs.Length; row++)
        {
            CostRow old = beliefs[row], drawn = Costs.Scale(costs[row], weights.Factors(row) + pushes[row]);
            var next = AsBase(row, drawn + Costs.Scale(old - drawn, weights.Memories(row)));
            var belief = beliefs[row] = old + next - bases[row];
            (bases[row], costsAtTurn[row]) = (next, costs[row]);
            scratch[row] = News.Between(old, belief, suspect);
        }
        return layout.Views[vertex].ViewersOfHomeFaults.Of(scratch[..beliefs.Length]);
    }

    /// <summary>Moves each average halfway to its belief, and tells the other basis what has changed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void EndRound()
    {
        var beliefs = Beliefs;
        CostRow dear = default, unsure = default;
        for (int row = 0; row < beliefs.Length; row++)
        {
            averages[row] = hasAverages ? (averages[row] >> 1) + (beliefs[row] >> 1) : beliefs[row];
            dear |= beliefs[row] & Vector256.GreaterThan(costs[row], Costs.Row(Costs.MostFaithful));
            unsure |= Vector256.LessThan(Vector256.Abs(beliefs[row]), Costs.Row(SureBelief));
        }
        hasAverages = true;
        HasDoubtfulDecision = (dear << 15) != CostRow.Zero || (unsure != CostRow.Zero && layout.CanLockIn);
        correlations?.Tell(beliefs, bases, costs);
    }

    /// <summary>Its faults that are decided to have happened, ascending. The list lasts until the next call.</summary>
    public ReadOnlySpan<int> Decided()
    {
        decided.Clear();
        var beliefs = Beliefs;
        for (int row = 0; row < beliefs.Length; row++)
        {
            foreach (int lane in Costs.OddLanes(beliefs[row]))
                decided.Add(firstFault + (row * Costs.RowLength) + lane);
        }
        return CollectionsMarshal.AsSpan(decided);
    }

    public void Report(bool isInDoubt, bool withBeliefs)
    {
        var report = new HomeReport
        {
            Faults = Decided(),
            IsInDoubt = isInDoubt,
            Beliefs = withBeliefs && hasAverages ? averages.AsSpan().Cells() : [],
            Costs = withBeliefs && hasHeardCosts ? costs.AsSpan().Cells() : [],
        };
        if (isInDoubt || report.Faults.Length + report.Beliefs.Length + report.Costs.Length > 0)
            surroundings.Report(vertex, report);
    }

    /// <summary>A narrow link carries a base as its difference from the cost at rest, which all viewers know.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private CostRow AsBase(int row, CostRow wanted)
    {
        var bounded = Costs.Even(Costs.Clamp(wanted, MostBase));
        if (!surroundings.Hardware.IsNarrow)
            return bounded;
        var atRest = layout.Rest.VertexCosts.AsSpan(firstFault).Rows()[row];
        return atRest + surroundings.Hardware.Carry(bounded - atRest);
    }
}
