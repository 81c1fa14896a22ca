namespace ActorDecoder.Decoding;

/// <summary>The beliefs that a vertex sends along one edge.</summary>
/// <param name="Edge">The edge.</param>
/// <param name="Places">Where it finds each of them.</param>
internal readonly record struct BeliefRoute(int Edge, int[] Places);

/// <summary>
/// How beliefs reach and leave one vertex. In each round a fault's belief goes from its home to its first viewer, and then
/// from each viewer to the next, which brings it home again. The vertex's edges are its neighbours in ascending order, and
/// a message lists its faults in ascending order. All of this is about the vertex's own view.
/// </summary>
internal sealed class VertexWiring
{
    public VertexWiring(ModelLayout layout, int vertex)
    {
        View = layout.Views[vertex];
        Phase = layout.PhaseOf[vertex];
        (FirstFault, HomeFaults) = layout.HomeFaults(vertex);
        ModelCosts = layout.Priors.Costs[FirstFault..(FirstFault + HomeFaults)];

        int[] neighbours = layout.Neighbours[vertex].ToArray();
        Degree = neighbours.Length;
        int EdgeTo(int other) => other == vertex ? neighbours.Length : Array.BinarySearch(neighbours, other);

        // The last list of each kind is for the faults that come from the vertex itself, or go to it.
        List<int>[] Lists() => [.. Enumerable.Range(0, neighbours.Length + 1).Select(_ => new List<int>())];
        List<int>[] arriving = Lists(), passedOn = Lists(), opening = Lists();
        HomeCells = new int[HomeFaults];
        Array.Fill(HomeCells, View.Cells.Length);
        var cells = Enumerable.Range(0, View.Cells.Length).Where(cell => View.Cells[cell] != layout.Gap);
        foreach (int cell in cells.OrderBy(cell => View.Cells[cell]))
        {
            int fault = View.Cells[cell];
            var viewers = layout.Viewers[fault];
            int turn = viewers.IndexOf(vertex);
            arriving[EdgeTo(turn == 0 ? viewers[^1] : viewers[turn - 1])].Add(cell);
            if (turn + 1 < viewers.Length)
            {
                passedOn[EdgeTo(viewers[turn + 1])].Add(cell);
                continue;
            }
            HomeCells[fault - FirstFault] = cell;
            opening[EdgeTo(viewers[0])].Add(fault - FirstFault);
        }

        ArrivalStarts = new int[arriving.Length + 1];
        for (int edge = 0; edge < arriving.Length; edge++)
            ArrivalStarts[edge + 1] = ArrivalStarts[edge] + arriving[edge].Count;
        ArrivalOfCell = new int[View.Cells.Length];
        Array.Fill(ArrivalOfCell, Arrivals);
        foreach (var (place, cell) in arriving.SelectMany(list => list).Index())
            ArrivalOfCell[cell] = place;

        PassedOn = Routes(passedOn);
        Opening = Routes(opening);
        Unshared = [.. opening[^1]];

        List<(int Edge, int Column)> effects = [];
        EffectStarts = new int[HomeFaults + 1];
        for (int i = 0; i < HomeFaults; i++)
        {
            foreach (int viewer in layout.Viewers[FirstFault + i])
                effects.Add((EdgeTo(viewer), layout.Column(FirstFault + i, viewer)));
            EffectStarts[i + 1] = effects.Count;
        }
        Effects = [.. effects];
    }

    public ModelView View { get; }

    public int Phase { get; }

    public int Degree { get; }

    /// <summary>The number of the first fault whose home it is.</summary>
    public int FirstFault { get; }

    /// <summary>The number of those faults, with the gaps.</summary>
    public int HomeFaults { get; }

    /// <summary>Their costs in the model.</summary>
    public short[] ModelCosts { get; }

    /// <summary>Their cells. A gap has the cell after the last.</summary>
    public int[] HomeCells { get; }

    /// <summary>Where the beliefs from each edge are kept on arrival; then the vertex's own, and then where those end.</summary>
    public int[] ArrivalStarts { get; }

    /// <summary>The number of beliefs that arrive. The place after them stays frozen.</summary>
    public int Arrivals => ArrivalStarts[^1];

    /// <summary>Where each cell's belief is among those that arrived.</summary>
    public int[] ArrivalOfCell { get; }

    /// <summary>The cells whose beliefs go to each next viewer.</summary>
    public BeliefRoute[] PassedOn { get; }

    /// <summary>The home faults whose beliefs go to each first viewer.</summary>
    public BeliefRoute[] Opening { get; }

    /// <summary>The home faults that no other vertex sees.</summary>
    public int[] Unshared { get; }

    /// <summary>
    /// Each home fault's column at each of its viewers. The edge <see cref="Degree"/> stands for the vertex itself.
    /// </summary>
    public (int Edge, int Column)[] Effects { get; }

    /// <summary>Where each home fault's <see cref="Effects"/> start, and where the last ones end.</summary>
    public int[] EffectStarts { get; }

    private static BeliefRoute[] Routes(List<int>[] placesByEdge) =>
    [
        .. placesByEdge[..^1]
            .Select((places, edge) => new BeliefRoute(edge, [.. places]))
            .Where(route => route.Places.Length > 0),
    ];
}
