namespace ActorDecoder.Simulation;

/// <summary>Draws errors whose qubits share views. Errors far apart are corrected apart, so the light failures are among these.</summary>
internal sealed class ClusteredErrors(CodeLayout code, ulong seed)
{
    private SeededRandom random = new(seed);

    /// <summary>A cluster of a random weight in a range: often one of the <paramref name="hard"/> errors with a qubit more or exchanged.</summary>
    public int[] Grow(int least, int most, ILookup<int, int[]> hard)
    {
        int weight = least + random.Below(most - least + 1);
        int[][] parents = [.. hard[weight - random.Below(2)]];
        return parents.Length == 0 || random.Below(4) == 0
            ? Resize([random.Below(code.Qubits)], weight, hints: [])
            : Resize([.. Resize([.. parents[random.Below(parents.Length)]], Math.Max(1, weight - 1), hints: [])], weight, hints: []);
    }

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
        int anchors = 1 << random.Below(6), draws = 1 << random.Below(6);
        for (int misses = 0; qubits.Count < weight;)
        {
            // A small component of the complex can fill up, so a cluster that cannot grow jumps.
            int qubit = misses > 100 ? random.Below(code.Qubits)
                : hints.Length > 0 && random.Below(2) == 0 ? hints[random.Below(hints.Length)]
                : Nearest(qubits, Math.Min(qubits.Count, anchors + misses), draws);
            misses = qubits.Contains(qubit) ? misses + 1 : 0;
            if (misses == 0)
                qubits.Add(qubit);
        }
        return [.. qubits];
    }

    // Of some draws, the one that shares the most pairs of opposite corners with the cluster, and then the most corners.
    // Squares meet at opposite corners only where the complex has a short cycle, which plain draws would seldom find.
    private int Nearest(List<int> qubits, int anchors, int draws)
    {
        var best = (Closeness: -1, Qubit: 0);
        for (int draw = 0; draw < draws; draw++)
        {
            int qubit = Beside(qubits[random.Below(anchors)]), closeness = 0;
            for (int i = 0; i < Math.Min(qubits.Count, 8) && draws > 1; i++)
            {
                int shared = qubits[i] == qubit ? 0 : SharedCorners(qubits[i], qubit);
                closeness += (shared & 0b1001) == 0b1001 || (shared & 0b0110) == 0b0110 ? 8 : Word.OneIfSet(shared);
            }
            best = closeness > best.Closeness ? (closeness, qubit) : best;
        }
        return best.Qubit;
    }

    // A bit for each class in which two squares have the same corner.
    private int SharedCorners(int one, int other)
    {
        if (Math.Max(one, other) >= code.Complex.Squares)
            return 0;
        var ((g, square), (h, second)) = (code.Complex.Locate(one), code.Complex.Locate(other));
        int shared = 0;
        foreach (var c in VertexClasses.All)
        {
            if (code.Complex.Corner(VertexClass.V00, g, square, c) == code.Complex.Corner(VertexClass.V00, h, second, c))
                shared |= 1 << (int)c;
        }
        return shared;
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
