using System.Runtime.CompilerServices;

namespace ActorDecoder.Decoding;

/// <summary>A square complex as a graph for the runtime: A-edges and B-edges, and the four classes V_ij as phases.</summary>
internal sealed class ComplexGraph : VertexGraph
{
    private static readonly ConditionalWeakTable<SquareComplex, ComplexGraph> Known = [];

    private readonly SquareComplex complex;

    private ComplexGraph(SquareComplex complex) => this.complex = complex;

    public override int Vertices => 4 * complex.Size;

    public override IReadOnlyList<string> EdgeKinds { get; } = ["a", "b"];

    /// <summary>The one graph of a complex, whose actors serve every decoder and both types of error.</summary>
    public static ComplexGraph Of(SquareComplex complex) => Known.GetValue(complex, static given => new(given));

    public override int Degree(int vertex) => complex.DegreeA + complex.DegreeB;

    public override EdgeEnd FarEnd(int vertex, int edge) => new(complex.Neighbour(vertex, edge), edge);

    public override int KindOf(int vertex, int edge) => edge < complex.DegreeA ? 0 : 1;

    public override int PhaseOf(int vertex) => (int)VertexId.Class(vertex);

    public override string NameOf(int vertex) => $"{VertexId.Class(vertex)}:{VertexId.Point(vertex)}";
}
