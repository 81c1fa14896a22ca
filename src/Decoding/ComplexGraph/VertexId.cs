namespace ActorDecoder.Decoding;

/// <summary>How the vertices and edges of a square complex are numbered in its graph.</summary>
internal static class VertexId
{
    /// <summary>Vertex g of class c is number 4g + c, so that a range of vertices has about as many of each class.</summary>
    public static int Of(VertexClass c, int g) => (4 * g) + (int)c;

    public static VertexClass Class(int vertex) => (VertexClass)(vertex & 3);

    public static int Point(int vertex) => vertex >> 2;

    /// <summary>How many vertices of class <paramref name="c"/> have a lower number than <paramref name="vertex"/>.</summary>
    public static int PointsBefore(VertexClass c, int vertex) => Point(vertex) + (c < Class(vertex) ? 1 : 0);

    /// <summary>
    /// The other end of an edge. A-edge a is edge a, B-edge b is edge ΔA + b, and both ends use the same number.
    /// </summary>
    public static int Neighbour(this SquareComplex complex, int vertex, int edge)
    {
        var (c, g) = (Class(vertex), Point(vertex));
        return edge < complex.DegreeA
            ? Of(c.AcrossA(), complex.NeighboursA(c, g)[edge])
            : Of(c.AcrossB(), complex.NeighboursB(c, g)[edge - complex.DegreeA]);
    }

    /// <summary>The batch of a job whose errors class <paramref name="c"/> checks.</summary>
    public static ShotBatch CheckedBy(this DecodeJob job, VertexClass c) => job.Batches[c.Checks(job.Batches[0].Errors) ? 0 : 1];

    extension(Step step)
    {
        /// <summary>The class whose turn it is. In a complex, the phases are the four classes.</summary>
        public VertexClass Class => (VertexClass)step.Phase;
    }
}
