using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ActorDecoder.Decoding;

/// <summary>
/// One vertex of the soft decoder in one shot, for arrays and for actors alike. Of the layout it reads only what concerns its
/// own view. An attempt starts from the <see cref="RestState"/>, and a vertex is <i>quiet</i> until it has events or hears
/// something. After that it takes its turn only while it is unsatisfied or hot, or has news.
/// </summary>
internal sealed class SoftVertex
{
    /// <summary>
    /// A vertex stays hot for so many legs after it or a neighbour was unsatisfied, so a spot can move and grow.
    /// </summary>
    private const int HotLegs = 2;

    private readonly SoftLayout layout;
    private readonly int number;
    private readonly VertexView view;
    private readonly Surroundings surroundings;
    private readonly int[] places;
    private readonly CostRow[] opinions;
    private readonly Home home;
    private PieceChoice? choice;

    // For the shot: the local syndrome, and whether the priors of a fault in the view are the shot's own.
    private int syndrome;
    private bool hasOwnPriors;

    // For the attempt. The residual is what the decisions leave of the local syndrome, and the flips count the bits of all
    // their columns.
    private int residual, flips, firstColdLeg, legOfLastTurn;
    private bool isAwake, hasNews, hasRunSinceCheck, wasUnsatisfied, wasLate;

    // For a turn: the neighbours that have news, as OtherViewers has them.
    private ulong toAlert;

    /// <param name="layout">The model.</param>
    /// <param name="number">The vertex.</param>
    /// <param name="surroundings">The beliefs, and the ways to the other vertices.</param>
    /// <param name="places">The place of each cell's belief.</param>
    /// <param name="firstHomePlace">The place of the first fault whose home it is. The others follow that one.</param>
    public SoftVertex(SoftLayout layout, int number, Surroundings surroundings, int[] places, int firstHomePlace)
    {
        (this.layout, this.number, this.surroundings, this.places) = (layout, number, surroundings, places);
        view = layout.Views[number];
        opinions = new CostRow[view.Rule.Rows];
        home = new Home(layout, number, surroundings, firstHomePlace);
    }

    public OpinionRule Rule => view.Rule;

    public int Syndrome => syndrome;

    /// <summary>
    /// The first part of opening an attempt. <see cref="Hear"/> then takes the input, and <see cref="Open"/> follows.
    /// </summary>
    public void Forget(Duty opening)
    {
        isAwake = false;
        if (opening == Duty.Restart)
            return;
        syndrome = 0;
        home.Best.Clear();
        if (opening == Duty.Refocus)
            return;
        hasOwnPriors = false;
        home.ForgetPriors();
        choice?.Forget();
    }

    /// <summary>Takes back what the vertex says at rest, if its input shows that to be wrong.</summary>
    public void Open(in Order order)
    {
        if (syndrome == 0 && !hasOwnPriors && home.Best.Count == 0)
            return;
        Alert();
        short[] beliefs = surroundings.Beliefs;
        foreach (ref var row in opinions.AsSpan())
            row = -row;
        BeliefOrder.ScatterAdd(opinions.AsSpan().Cells(), places, beliefs);
        opinions.AsSpan().Clear();
        home.Open(order);
    }

    public void Alert()
    {
        Wake();
        hasNews = true;
    }

    /// <summary>Takes in a fault whose decision has changed.</summary>
    public void AddColumn(int column, bool isDecided)
    {
        Wake();
        flips += isDecided ? int.PopCount(column) : -int.PopCount(column);
        residual ^= column;
    }

    /// <summary>Takes in a note. The order of the notes of one step changes nothing.</summary>
    public void Hear(int sender, in Note note)
    {
        switch (note.Kind)
        {
            case NoteKind.Events:
                syndrome ^= note.A;
                hasOwnPriors |= note.A == 0;
                break;
            case NoteKind.Cost or NoteKind.MixedCost:
                hasOwnPriors = true;
                home.SetPrior(note);
                break;
            case NoteKind.Best:
                home.Best.Add(note.A);
                break;
            case NoteKind.Heat:
                Wake();
                firstColdLeg = note.A + HotLegs;
                break;
            default:
                Choice.Hear(sender, note);
                break;
        }
    }

    /// <summary>The same for a <see cref="NoteKind.Correlation"/>, of which there are far more than of all others.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void HearCorrelation(int pairing, int cost)
    {
        Wake();
        home.HearCorrelation(pairing, cost);
    }

    /// <summary>Whether it takes its turn, now that its phase has come.</summary>
    public bool IsDue(in Order order) => isAwake
        && (residual != 0 || (!order.IsQuick && HasReason(order)))
        && !MissedTurns.IsMissed(order.Key, order.Round, number, surroundings.Hardware.Skip);

    /// <summary>The part of a turn before the rule.</summary>
    /// <param name="order">The order.</param>
    /// <param name="beliefs">Receives each cell's belief.</param>
    /// <param name="costs">Receives the same without the vertex's own opinion.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void BeginTurn(in Order order, Span<CostRow> beliefs, Span<CostRow> costs)
    {
        (hasNews, hasRunSinceCheck, legOfLastTurn) = (false, true, order.Leg);
        toAlert = home.Rebase(order, isHot: order.Leg < firstColdLeg, scratch: costs);
        surroundings.Beliefs[^1] = Costs.NoFault;
        BeliefOrder.Gather(surroundings.Beliefs, places, beliefs.Cells());
        var own = opinions;
        for (int row = 0; row < own.Length; row++)
            costs[row] = Costs.Even(beliefs[row]) - own[row];
    }

    /// <summary>The part of a turn after the rule, with the same lists and what the rule found.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void EndTurn(in Order order, Span<CostRow> beliefs, Span<CostRow> costs, ReadOnlySpan<CostRow> found)
    {
        var own = opinions;
        var news = costs;
        var (hardware, suspect) = (surroundings.Hardware, News.Suspect(order));
        for (int row = 0; row < own.Length; row++)
        {
            own[row] = hardware.Carry(view.Opinion(found[row]));
            CostRow old = beliefs[row], belief = costs[row] + own[row];
            beliefs[row] = belief |= belief >>> 15;
            var flipped = (old ^ belief) << 15 >> 15;
            news[row] = News.Between(old, belief, suspect) | flipped;
            foreach (int lane in Costs.Lanes(flipped))
                surroundings.Flip(places[(row * Costs.RowLength) + lane], isDecided: beliefs[row][lane] < 0);
        }
        BeliefOrder.Scatter(beliefs.Cells(), places, surroundings.Beliefs);
        var neighbours = layout.Neighbours[number];
        for (ulong bits = toAlert | view.ViewersOfCells.Of(news); bits != 0; bits &= bits - 1)
        {
            for (int i = BitOperations.TrailingZeroCount(bits); i < neighbours.Length; i += 64)
                surroundings.Alert(neighbours[i]);
        }
    }

    /// <summary>Follows any order but a turn or an opening.</summary>
    /// <returns>Its part of the counts.</returns>
    public (int First, int Second) Act(in Order order)
    {
        switch (order.Duty)
        {
            case Duty.Check when isAwake:
                if (hasRunSinceCheck || hasNews)
                    home.EndRound();
                hasRunSinceCheck = false;
                wasUnsatisfied |= order.Attempt == 0 && residual != 0;
                wasLate |= order.IsLate && residual != 0;
                return (residual == 0 ? 0 : 1, IsInDoubt || (order.IsQuick && Cancellations > 0) ? 1 : 0);
            case Duty.Heat when isAwake && residual != 0:
                var heat = new Note(NoteKind.Heat, order.Leg);
                Hear(number, heat);
                foreach (int neighbour in layout.Neighbours[number])
                    surroundings.Send(number, neighbour, heat);
                break;
            case Duty.ReportDecisions or Duty.ReportBeliefs when isAwake:
                // Once a shot needs OSD anyway, any trouble in its first attempt is worth a look.
                home.Report(IsInDoubt || wasUnsatisfied, withBeliefs: order.Duty == Duty.ReportBeliefs);
                break;
            case Duty.ReportBest when home.Best.Count > 0:
                surroundings.Report(number, new() { Faults = CollectionsMarshal.AsSpan(home.Best) });
                break;
            case >= Duty.Keep and <= Duty.CheckBest:
                return Choice.Act(order.Duty, isAwake ? home.Decided() : [], isAwake ? residual : 0);
            default:
                break;
        }
        return default;
    }

    private PieceChoice Choice => choice ??= new PieceChoice(layout, number, surroundings, home);

    /// <summary>How often two decided faults flip one detector here, as those of a needlessly long chain do.</summary>
    private int Cancellations => syndrome != 0 && view.Rule.ColumnsOverlap ? 0 : (flips - int.PopCount(syndrome)) / 2;

    private bool IsInDoubt => wasLate || Cancellations >= Math.Max(2, int.PopCount(syndrome)) || home.HasDoubtfulDecision;

    private bool HasReason(in Order order) =>
        hasNews || (order.Leg < firstColdLeg && order.Leg != legOfLastTurn) || home.HasNewCosts(News.Suspect(order));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Wake()
    {
        if (!isAwake)
            StartFromRest();
    }

    private void StartFromRest()
    {
        (isAwake, hasNews, hasRunSinceCheck, wasUnsatisfied, wasLate) = (true, false, false, false, false);
        (residual, flips, firstColdLeg, legOfLastTurn) = (syndrome, 0, 0, 0);
        layout.Rest.Opinions[number].AsSpan().CopyTo(opinions);
        home.StartFromRest();
    }
}
