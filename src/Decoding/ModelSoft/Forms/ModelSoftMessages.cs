using System.Runtime.CompilerServices;

namespace ActorDecoder.Decoding;

/// <summary>The soft decoder on a model, in messages. Two vertices have an edge if they see the same fault.</summary>
internal sealed class ModelSoftMessages(ModelLayout layout, SearchRules rules) : IMessageForm
{
    // All options share one graph for a model, and so its actors.
    private static readonly ConditionalWeakTable<ModelLayout, ModelGraph> Graphs = [];

    private readonly ModelGraph graph = Graphs.GetValue(layout, static given => new ModelGraph(given));

    public VertexGraph Graph => graph;

    public IVertexProgram CreateVertex(int vertex) => new ModelVertex(graph.WiringOf(vertex), layout.Phases - 1, layout.RuleSize);

    public IEnumerable<StepPlan> Schedule(DecodeJob job) => new ModelSchedule(layout, rules, job).Steps();

    private sealed class ModelGraph(ModelLayout layout) : VertexGraph
    {
        // A node of a cluster wires only its own vertices. Two threads that wire the same one get equal results.
        private readonly VertexWiring?[] wirings = new VertexWiring?[layout.Vertices];

        public override int Vertices => layout.Vertices;

        public override IReadOnlyList<string> EdgeKinds { get; } = ["fault"];

        public override int Degree(int vertex) => layout.Neighbours[vertex].Length;

        public override EdgeEnd FarEnd(int vertex, int edge)
        {
            int neighbour = layout.Neighbours[vertex][edge];
            return new EdgeEnd(neighbour, layout.Neighbours[neighbour].BinarySearch(vertex));
        }

        public override int KindOf(int vertex, int edge) => 0;

        public override int PhaseOf(int vertex) => layout.PhaseOf[vertex];

        public override IReadOnlyList<int> DetectorsOf(int vertex) => layout.DetectorsOfVertex[vertex];

        public VertexWiring WiringOf(int vertex) => wirings[vertex] ??= new VertexWiring(layout, vertex);
    }
}
