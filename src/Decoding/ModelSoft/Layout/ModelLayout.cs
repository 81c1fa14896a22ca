using System.Runtime.CompilerServices;

namespace ActorDecoder.Decoding;

/// <summary>
/// A model as the soft decoder sees it: vertices in the order of their phases, and faults in the order of their homes.
/// A fault's viewers are the vertices that see it, and its home is the last of them. Each home's faults are filled up
/// to whole vectors with gaps. All of the decoder numbers faults in this way. Immutable and safe to share.
/// </summary>
internal sealed class ModelLayout
{
    /// <summary>The most detectors of a vertex. The rule's time doubles with each.</summary>
    public const int MostDetectors = 9;

    private const int MostChecksOfSmallCode = 1024;

    private static readonly ConditionalWeakTable<DetectorErrorModel, Lazy<ModelLayout>> Layouts = [];

    private readonly int[] firstFaults;

    private ModelLayout(DetectorErrorModel model)
    {
        CostLanes.RequireFittingVectors();
        Model = model;
        Mixed = MixedFaults.Find(model);
        model = Mixed?.WithoutMixed(model) ?? model;
        int[][] groups = DetectorGrouping.Find(model, MostDetectors);
        int[] phases = Colour(ViewersOfModelFaults(model, groups));
        int[] order = [.. Enumerable.Range(0, groups.Length).OrderBy(group => phases[group])];
        DetectorsOfVertex = Array.ConvertAll(order, group => groups[group]);
        PhaseOf = Array.ConvertAll(order, group => phases[group]);

        var viewers = ViewersOfModelFaults(model, DetectorsOfVertex);
        (ModelFault, firstFaults) = NumberByHome(viewers);
        Viewers = Renumbered(viewers);
        DetectorsOfFault = Renumbered(model.DetectorsOfFault);

        VertexOfDetector = VertexOfEachDetector(model, DetectorsOfVertex);
        BitOfDetector = new int[model.Detectors];
        foreach (int[] detectors in DetectorsOfVertex)
        {
            for (int bit = 0; bit < detectors.Length; bit++)
                BitOfDetector[detectors[bit]] = 1 << bit;
        }

        var seen = Viewers.Transpose();
        Neighbours = NeighboursOf(seen, Viewers);
        Views = new ModelView[Vertices];
        for (int vertex = 0; vertex < Vertices; vertex++)
        {
            var columns = seen[vertex].ToArray().Select(fault => (fault, Column(fault, vertex)));
            Views[vertex] = new ModelView(DetectorsOfVertex[vertex].Length, columns, Gap, DiscountBits(Model));
        }
        RuleSize = RuleSize.For(Views);
        Whole = new Region(this, [.. Enumerable.Range(0, Vertices)], isInside: _ => true);
        ComponentOf = Region.Components(this);
        FaultOfModelFault = new int[model.Faults];
        Array.Fill(FaultOfModelFault, -1);
        foreach (int fault in Whole.Faults)
            FaultOfModelFault[ModelFault[fault]] = fault;
        Priors = FaultCosts.OfModel(this);
    }

    public DetectorErrorModel Model { get; }

    /// <summary>The faults that the vertices see only as their parts, or null if they see all.</summary>
    public MixedFaults? Mixed { get; }

    public int Vertices => DetectorsOfVertex.Length;

    public int Phases => Vertices == 0 ? 0 : PhaseOf[^1] + 1;

    /// <summary>The number of faults, with the gaps and without the faults that flip no detector.</summary>
    public int Faults => ModelFault.Length;

    /// <summary>A gap that belongs to no home.</summary>
    public int Gap => Faults - 1;

    public int[][] DetectorsOfVertex { get; }

    /// <summary>Each detector's vertex, or −1 if no fault flips it.</summary>
    public int[] VertexOfDetector { get; }

    /// <summary>Each detector's bit in its vertex's columns and local syndrome, as a mask.</summary>
    public int[] BitOfDetector { get; }

    /// <summary>Each vertex's phase. The vertices of one phase share no fault.</summary>
    public int[] PhaseOf { get; }

    public ModelView[] Views { get; }

    /// <summary>Each fault's number in the model, or −1 for a gap.</summary>
    public int[] ModelFault { get; }

    /// <summary>The inverse, with −1 for a fault that flips no detector.</summary>
    public int[] FaultOfModelFault { get; }

    /// <summary>A row for each fault, with the vertices that see it.</summary>
    public SparseMatrix Viewers { get; }

    /// <summary>A row for each fault, with its detectors.</summary>
    public SparseMatrix DetectorsOfFault { get; }

    /// <summary>A row for each vertex, with the other vertices that see one of its faults.</summary>
    public SparseMatrix Neighbours { get; }

    public RuleSize RuleSize { get; }

    /// <summary>The region of all vertices.</summary>
    public Region Whole { get; }

    /// <summary>For each vertex, the region of all vertices that a chain of faults joins to it.</summary>
    public Region[] ComponentOf { get; }

    /// <summary>The costs for the model's own probabilities.</summary>
    public FaultCosts Priors { get; }

    /// <summary>The layout of a model, which is worked out once.</summary>
    public static ModelLayout Of(DetectorErrorModel model) =>
        Layouts.GetValue(model, key => new(() => new ModelLayout(key))).Value;

    /// <summary>The faults and gaps whose home a vertex is.</summary>
    public (int First, int Count) HomeFaults(int vertex) => (firstFaults[vertex], firstFaults[vertex + 1] - firstFaults[vertex]);

    /// <summary>The bits of a vertex's local syndrome that a fault flips.</summary>
    public int Column(int fault, int vertex)
    {
        int column = 0;
        foreach (int detector in DetectorsOfFault[fault])
            column |= VertexOfDetector[detector] == vertex ? BitOfDetector[detector] : 0;
        return column;
    }

    /// <summary>Adds a fault's columns to the local syndromes of all vertices.</summary>
    public void AddColumns(int fault, Span<int> syndromes)
    {
        foreach (int detector in DetectorsOfFault[fault])
            syndromes[VertexOfDetector[detector]] ^= BitOfDetector[detector];
    }

    /// <summary>An eighth suits circuits and small codes. Large product codes fail less often with a quarter.</summary>
    private static int DiscountBits(DetectorErrorModel model) =>
        model.IsOfCode && model.Detectors > MostChecksOfSmallCode ? 2 : 3;

    private static int[] VertexOfEachDetector(DetectorErrorModel model, int[][] groups)
    {
        var vertexOf = new int[model.Detectors];
        Array.Fill(vertexOf, -1);
        for (int vertex = 0; vertex < groups.Length; vertex++)
        {
            foreach (int detector in groups[vertex])
                vertexOf[detector] = vertex;
        }
        return vertexOf;
    }

    private static SparseMatrix ViewersOfModelFaults(DetectorErrorModel model, int[][] groups)
    {
        int[] vertexOf = VertexOfEachDetector(model, groups);
        return DistinctRows(model.Faults, groups.Length, (fault, add) =>
        {
            foreach (int detector in model.DetectorsOfFault[fault])
                add(vertexOf[detector]);
        });
    }

    private static SparseMatrix NeighboursOf(SparseMatrix seen, SparseMatrix viewers) =>
        DistinctRows(seen.Rows, seen.Rows, (vertex, add) =>
        {
            foreach (int fault in seen[vertex])
            {
                foreach (int viewer in viewers[fault])
                {
                    if (viewer != vertex)
                        add(viewer);
                }
            }
        });

    /// <summary>The matrix whose rows have the columns that <paramref name="list"/> names for them, however often.</summary>
    private static SparseMatrix DistinctRows(int rows, int columns, Action<int, Action<int>> list)
    {
        List<int> starts = [0], entries = [];
        var listedUpTo = new int[columns];
        Action<int> add = column =>
        {
            if (listedUpTo[column] < starts.Count)
                entries.Add(column);
            listedUpTo[column] = starts.Count;
        };
        for (int row = 0; row < rows; row++)
        {
            list(row, add);
            entries.Sort(starts[^1], entries.Count - starts[^1], null);
            starts.Add(entries.Count);
        }
        return new SparseMatrix(columns, [.. starts], [.. entries]);
    }

    /// <summary>Gives each vertex in turn the first phase that none of its neighbours has.</summary>
    private static int[] Colour(SparseMatrix viewers)
    {
        var neighbours = NeighboursOf(viewers.Transpose(), viewers);
        var phases = new int[neighbours.Rows];
        var takenNear = new int[neighbours.Rows + 1];
        for (int vertex = 1; vertex < phases.Length; vertex++)
        {
            foreach (int neighbour in neighbours[vertex])
            {
                if (neighbour < vertex)
                    takenNear[phases[neighbour]] = vertex;
            }
            while (takenNear[phases[vertex]] == vertex)
                phases[vertex]++;
        }
        return phases;
    }

    private static (int[] ModelFault, int[] FirstFaults) NumberByHome(SparseMatrix viewers)
    {
        var faultsOfHome = Enumerable.Range(0, viewers.Rows)
            .Where(fault => !viewers[fault].IsEmpty)
            .ToLookup(fault => viewers[fault][^1]);
        List<int> faults = [], firstFaults = [0];
        for (int vertex = 0; vertex < viewers.Columns; vertex++)
        {
            faults.AddRange(faultsOfHome[vertex]);
            while (faults.Count % CostLanes.Count != 0)
                faults.Add(-1);
            firstFaults.Add(faults.Count);
        }
        faults.AddRange(Enumerable.Repeat(-1, CostLanes.Count));
        return ([.. faults], [.. firstFaults]);
    }

    /// <summary>A matrix with a row for each of the model's faults, with its rows in the decoder's order.</summary>
    private SparseMatrix Renumbered(SparseMatrix matrix)
    {
        List<int> starts = [0], entries = new(matrix.Entries);
        foreach (int fault in ModelFault)
        {
            if (fault >= 0)
                entries.AddRange(matrix[fault]);
            starts.Add(entries.Count);
        }
        return new SparseMatrix(matrix.Columns, [.. starts], [.. entries]);
    }
}
