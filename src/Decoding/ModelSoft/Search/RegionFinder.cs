namespace ActorDecoder.Decoding;

/// <summary>
/// Finds the region around a hard spot, so that the work on a long history follows the number of its hard spots.
/// An instance is scratch memory for one thread.
/// </summary>
internal sealed class RegionFinder(ModelLayout layout)
{
    /// <summary>A region has at least so many detectors, and a component of up to twice as many is always taken whole.</summary>
    public const int LeastDetectors = 512;

    /// <summary>
    /// A region may grow to this multiple of its least size, to reach its radius or get clear of other hard spots.
    /// </summary>
    private const int MostGrowth = 4;

    /// <summary>A region reaches this many neighbours beyond its core, the vertices that its search settles.</summary>
    private const int Margin = 2;

    private readonly bool[] isReached = new bool[layout.Vertices];
    private readonly List<int> reached = [], layerEnds = [];

    public static bool IsSearchedWhole(Region component) => component.Detectors <= 2 * LeastDetectors;

    /// <summary>
    /// Adds layers of neighbours around a vertex until the region is large enough and its last layer is satisfied.
    /// </summary>
    /// <param name="centre">The vertex.</param>
    /// <param name="leastDetectors">The region's least size.</param>
    /// <param name="residuals">What the best correction leaves of each vertex's local syndrome.</param>
    /// <returns>The region, and its core.</returns>
    public (Region Region, int[] Core) Around(int centre, int leastDetectors, int[] residuals)
    {
        var component = layout.ComponentOf[centre];
        if (component.Detectors <= 2L * leastDetectors)
            return (component, component.Vertices);

        int detectors = Reach(centre), mostDetectors = Math.Min(MostGrowth * leastDetectors, component.Detectors);
        layerEnds.Add(1);
        for (int layerStart = 0; detectors < mostDetectors;)
        {
            var layer = reached[layerStart..];
            if (detectors >= leastDetectors && layerEnds.Count > Margin + 1 && layer.TrueForAll(vertex => residuals[vertex] == 0))
                break;
            layerStart = reached.Count;
            detectors += ReachNeighbours(layer, mostDetectors - detectors);
            layerEnds.Add(reached.Count);
        }

        // Most of a component is hardly quicker than all of it, which is settled at once.
        int[] core = [.. reached[..layerEnds[Math.Max(0, layerEnds.Count - 1 - Margin)]]];
        var found = 3L * detectors > 2L * component.Detectors
            ? (component, component.Vertices)
            : (new Region(layout, [.. reached.Order()], vertex => isReached[vertex]), core);
        reached.ForEach(vertex => isReached[vertex] = false);
        reached.Clear();
        layerEnds.Clear();
        return found;
    }

    /// <returns>The number of detectors added, which passes the room by less than one vertex.</returns>
    private int ReachNeighbours(List<int> layer, int room)
    {
        int added = 0;
        foreach (int vertex in layer)
        {
            foreach (int neighbour in layout.Neighbours[vertex])
            {
                if (!isReached[neighbour] && added < room)
                    added += Reach(neighbour);
            }
        }
        return added;
    }

    private int Reach(int vertex)
    {
        isReached[vertex] = true;
        reached.Add(vertex);
        return layout.DetectorsOfVertex[vertex].Length;
    }
}
