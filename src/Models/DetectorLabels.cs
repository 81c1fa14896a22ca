namespace ActorDecoder.Models;

/// <summary>Finds the vertex and the cycle of each detector from its coordinates.</summary>
internal static class DetectorLabels
{
    /// <summary>
    /// Reads coordinates as (vertex, cycle, basis), which our circuits write, so that an exported circuit that comes back from
    /// Stim is decoded on the same vertices. Other people's coordinates, such as (x, y, time), give nulls: there each detector
    /// has a place of its own, or the third coordinate is not 0 or 1.
    /// </summary>
    /// <returns><see cref="DetectorErrorModel.VertexOfDetector"/> and <see cref="DetectorErrorModel.CycleOfDetector"/>.</returns>
    public static (int[]? Vertices, int[]? Cycles) FromCoordinates(Dictionary<int, Coordinates> ofDetector, int detectors)
    {
        if (ofDetector.Count < detectors || !ofDetector.Values.All(IsVertexCycleBasis))
            return (null, null);

        var labels = new Dictionary<Coordinates, int>();
        var vertices = new int[detectors];
        var cycles = new int[detectors];
        for (int detector = 0; detector < detectors; detector++)
        {
            var coordinates = ofDetector[detector];
            labels.TryAdd(coordinates, labels.Count);
            vertices[detector] = labels[coordinates];
            cycles[detector] = (int)coordinates.Cycle;
        }

        bool someShareAVertex = labels.Count < detectors;
        bool allFitAVertex = vertices.CountBy(vertex => vertex).All(vertex => vertex.Value <= Limits.LocalSyndromeBits);
        return someShareAVertex && allFitAVertex ? (vertices, cycles) : (null, null);
    }

    private static bool IsVertexCycleBasis(Coordinates coordinates) =>
        double.IsInteger(coordinates.Vertex)
        && double.IsInteger(coordinates.Cycle)
        && coordinates.Cycle is >= 0 and <= Limits.Cycles
        && coordinates.Basis is 0 or 1;
}
