namespace ActorDecoder.Decoding;

/// <summary>Draws errors whose qubits share views. Errors far apart are corrected apart, so the light failures are among these.</summary>
internal sealed class ClusteredErrors(CodeLayout code, ulong seed)
{
    private SeededRandom random = new(seed);

    /// <summary>A cluster grown from one random qubit.</summary>
    public int[] Fresh(int weight) => Resize([random.Below(code.Qubits)], weight, hints: []);

    /// <summary>
    /// One of the known failures, brought to this weight with a few qubits exchanged. New ones often come from its
    /// residual: where that is a logical operator, half of it is enough to mislead any decoder.
    /// </summary>
    public int[] Near(IReadOnlyList<Failure> failures, int weight)
    {
        var failure = failures[random.Below(failures.Count)];
        int kept = Math.Max(1, weight - random.Below(3));
        return Resize([.. Resize([.. failure.Error], kept, hints: [])], weight, failure.Residual);
    }

    private int[] Resize(List<int> qubits, int weight, int[] hints)
    {
        while (qubits.Count > weight)
            qubits.RemoveAt(random.Below(qubits.Count));

        // Growing from only the first few qubits makes a tight cluster, and from all of them a loose one.
        int anchors = 1 << random.Below(6);
        for (int misses = 0; qubits.Count < weight;)
        {
            // A small component of the complex can fill up, so a cluster that cannot grow jumps.
            int qubit = misses > 100 ? random.Below(code.Qubits)
                : hints.Length > 0 && random.Below(2) == 0 ? hints[random.Below(hints.Length)]
                : Beside(qubits[random.Below(Math.Min(qubits.Count, anchors + misses))]);
            misses = qubits.Contains(qubit) ? misses + 1 : 0;
            if (misses == 0)
                qubits.Add(qubit);
        }
        return [.. qubits];
    }

    // A qubit of one of this one's views; half of the time on its row or column, which a second view shares.
    private int Beside(int qubit)
    {
        var (c, g, square) = AView(qubit);
        int block = code.Local.BlockQubits(c), width = code.Local.DegreeB, other = random.Below(code.Local.Squares + block);
        if (other >= code.Local.Squares)
            return code.FirstBlockQubit(c, g) + other - code.Local.Squares;
        return code.Complex.Qubit(c, g, random.Below(4) switch
        {
            0 => square - (square % width) + (other % width),
            1 => other - (other % width) + (square % width),
            _ => other,
        });
    }

    private (VertexClass Class, int G, int Square) AView(int qubit)
    {
        if (qubit < code.Complex.Squares)
        {
            var (corner, (g, square)) = ((VertexClass)random.Below(4), code.Complex.Locate(qubit));
            return (corner, code.Complex.Corner(VertexClass.V00, g, square, corner), square);
        }
        var c = VertexClasses.All.ToArray().Last(owner => code.FirstBlockQubit(owner, 0) <= qubit);
        return (c, (qubit - code.FirstBlockQubit(c, 0)) / code.Local.BlockQubits(c), random.Below(code.Local.Squares));
    }
}
