namespace ActorDecoder.Simulation;

/// <summary>
/// Tells whether what a stripper has left is a sum of the stabilizers around it, which no single vertex could lighten.
/// It takes in one vertex after another, and does elimination on their stabilizers over only the qubits that they touch.
/// </summary>
internal sealed class SmallSystem
{
    // The work grows with the cube of this.
    private const int MostVertices = 256;

    private readonly VertexStripper stripper;
    private readonly int width;
    private readonly Dictionary<int, int> columnOfQubit = [];

    // A vertex's closeness counts the squares that it shares with the vertices taken, and twice those of the residual.
    private readonly Dictionary<int, int> closeness = [];
    private readonly PriorityQueue<int, (int NegatedCloseness, int Vertex)> closestFirst = new();

    private SmallSystem(VertexStripper stripper, int width) => (this.stripper, this.width) = (stripper, width);

    /// <summary>Whether what the stripper has left is a sum of nearby stabilizers. A no proves nothing.</summary>
    public static bool Spans(CodeLayout code, ErrorType errors, VertexStripper stripper)
    {
        var left = stripper.Left.ToList();
        int squares = code.Local.Squares;
        int weight = left.Sum(each => Word.Weight(each.View)) / 2;
        if (weight > MostVertices * squares / 2)
            return false;

        var system = new SmallSystem(stripper, width: weight + (MostVertices * squares));
        var residual = new ulong[Bits.WordsFor(system.width)];
        foreach (var (vertex, view) in left)
        {
            // The views of one class hold every square once.
            if ((vertex & 1) == 0)
                Bits.Add(residual, system.Vector(vertex, view));
            system.BringCloser(vertex, 2 * Word.Weight(view));
        }

        var span = new RowSpace(system.width);
        HashSet<int> taken = [];
        while (taken.Count < MostVertices && system.closestFirst.TryDequeue(out int vertex, out _))
        {
            if (!taken.Add(vertex))
                continue;
            foreach (var stabilizer in code.Local.View(errors.Other(), stripper.Class(vertex)).Checks)
                span.Add(system.Vector(vertex, stabilizer));
            if (span.Contains(residual))
                return true;
            for (int square = 0; square < squares; square++)
                system.BringCloser(stripper.Opposite(vertex, square), 1);
        }
        return false;
    }

    private void BringCloser(int vertex, int amount)
    {
        closeness[vertex] = closeness.GetValueOrDefault(vertex) + amount;
        closestFirst.Enqueue(vertex, (-closeness[vertex], vertex));
    }

    // Some squares of a view as a row of the system. A qubit gets the next free column when it is first met.
    private ulong[] Vector(int vertex, UInt128 squares)
    {
        var vector = new ulong[Bits.WordsFor(width)];
        foreach (int square in Word.Support(squares))
        {
            int qubit = stripper.Qubit(vertex, square);
            columnOfQubit.TryAdd(qubit, columnOfQubit.Count);
            Bits.Flip(vector, columnOfQubit[qubit]);
        }
        return vector;
    }
}
