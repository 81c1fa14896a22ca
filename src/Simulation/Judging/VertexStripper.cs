namespace ActorDecoder.Simulation;

/// <summary>
/// Strips a vector of a Tanner code: it finds a lighter vector that differs from it by a sum of stabilizers. Each
/// stabilizer lies within the view of one vertex. While some vertex has one that lightens its view, the stripper adds it.
/// The search is greedy, so a weight of 0 proves that the vector is a sum of stabilizers, and any other proves nothing.
/// </summary>
/// <remarks>
/// Two diagonal classes hold the stabilizers. Their vertices are numbered 2g for the first class and 2g + 1 for the second.
/// Every square lies in one view of each class, and both copies are kept. The work follows the vector's weight.
/// </remarks>
internal sealed class VertexStripper
{
    private readonly CodeLayout code;
    private readonly VertexClass[] classes;
    private readonly TensorCode[] stabilizers;
    private readonly UInt128[][] blockImages;
    private readonly UInt128[] views;
    private readonly bool[] isPending;
    private readonly List<int> touched = [];
    private readonly Stack<int> pending = [];
    private int weight;

    public VertexStripper(CodeLayout code, ErrorType errors)
    {
        this.code = code;
        classes = errors.Other().CheckingClasses().ToArray();
        stabilizers = [.. classes.Select(c => new TensorCode(code.Local.View(errors.Other(), c)))];
        blockImages = [.. classes.Select(c => BlockImages(code.Local, errors, c))];
        views = new UInt128[2 * code.Complex.Size];
        isPending = new bool[views.Length];
    }

    /// <summary>The vertices that see something, with their views.</summary>
    public IEnumerable<(int Vertex, UInt128 View)> Left =>
        touched.Distinct().Where(vertex => views[vertex] != 0).Select(vertex => (vertex, views[vertex]));

    public VertexClass Class(int vertex) => classes[vertex & 1];

    /// <summary>The other stabilizer vertex that sees a square of this one's view.</summary>
    public int Opposite(int vertex, int square)
    {
        int otherSide = 1 - (vertex & 1);
        return (2 * code.Complex.Corner(Class(vertex), vertex >> 1, square, classes[otherSide])) + otherSide;
    }

    public int Qubit(int vertex, int square) => code.Complex.Qubit(Class(vertex), vertex >> 1, square);

    /// <summary>
    /// Takes a vector over all qubits. In a lifted product, stabilizers move it off the blocks of the stabilizer vertices.
    /// If it has no syndrome, the squares then fix the other blocks, and it is trivial exactly when it is so in the Tanner code.
    /// </summary>
    public void Load(ReadOnlySpan<ulong> vector)
    {
        foreach (int vertex in touched)
            views[vertex] = 0;
        touched.Clear();
        weight = 0;
        foreach (int qubit in Bits.Support(vector))
        {
            if (qubit < code.Complex.Squares)
            {
                var (g, square) = code.Complex.Locate(qubit);
                Add(2 * code.Complex.Corner(VertexClass.V00, g, square, classes[0]), UInt128.One << square);
                continue;
            }
            for (int side = 0; side < 2; side++)
            {
                int size = blockImages[side].Length, offset = qubit - code.FirstBlockQubit(classes[side], 0);
                if (offset >= 0 && offset < size * code.Complex.Size)
                    Add((2 * (offset / size)) + side, blockImages[side][offset % size]);
            }
        }
    }

    /// <summary>Adds stabilizers while one of them lightens a view, and returns the weight left.</summary>
    public int Strip()
    {
        while (pending.TryPop(out int vertex))
        {
            var stabilizer = stabilizers[vertex & 1].Nearest(views[vertex]);
            if (stabilizer != 0)
                Add(vertex, stabilizer);
            isPending[vertex] = false;
        }
        return weight;
    }

    /// <summary>Overwrites a vector of a Tanner code with what is left.</summary>
    public void Store(Span<ulong> vector)
    {
        vector.Clear();
        foreach (int vertex in touched)
        {
            if ((vertex & 1) == 0)
                code.Complex.AddView(classes[0], vertex >> 1, views[vertex], vector);
            views[vertex] = 0;
        }
    }

    // For each qubit of a block, the squares of a stabilizer that meets the block in that qubit alone.
    private static UInt128[] BlockImages(LocalStructure local, ErrorType errors, VertexClass c)
    {
        if (local.Construction == Construction.Tanner)
            return [];
        uint[] checks = local.A(c).Dual.Basis, generators = local.B(c).Basis;
        var (columns, rows) = errors == ErrorType.X
            ? (SmallSpace.RightInverse(checks, local.DegreeA), generators)
            : (checks, SmallSpace.RightInverse(generators, local.DegreeB));
        return [.. from column in columns from row in rows select local.View(errors, c).Product(column, row)];
    }

    // Flips squares of one view, and their copies in the views of the other class.
    private void Add(int vertex, UInt128 squares)
    {
        weight += Change(vertex, squares);
        foreach (int square in Word.Support(squares))
            Change(Opposite(vertex, square), UInt128.One << square);
    }

    // Flips squares in one view alone, queues it if a stabilizer might now lighten it, and returns the change in its weight.
    private int Change(int vertex, UInt128 squares)
    {
        int before = Word.Weight(views[vertex]);
        views[vertex] ^= squares;
        int after = Word.Weight(views[vertex]);
        if (before == 0)
            touched.Add(vertex);
        if (after > stabilizers[vertex & 1].Radius && !isPending[vertex])
        {
            isPending[vertex] = true;
            pending.Push(vertex);
        }
        return after - before;
    }
}
