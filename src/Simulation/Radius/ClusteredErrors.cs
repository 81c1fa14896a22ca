namespace ActorDecoder.Simulation;

/// <summary>
/// Draws errors whose qubits lie near each other. Errors far apart are corrected apart, so the light failures are among these.
/// </summary>
internal sealed class ClusteredErrors(CssCode code, ErrorType errors, ulong seed)
{
    // A new qubit's closeness is measured to this many of the cluster's first qubits.
    private const int ComparedQubits = 8;

    // A small component of the code can fill up, so a cluster jumps once this many draws have hit its own qubits.
    private const int MostMisses = 100;

    private readonly Neighbourhood neighbourhood = Neighbourhood.Of(code, errors);
    private SeededRandom random = new(seed);

    /// <summary>
    /// A cluster of a random weight in a range: often one of the <paramref name="hard"/> errors, which are filed by weight,
    /// with one qubit more or one exchanged.
    /// </summary>
    public int[] Grow(int least, int most, ILookup<int, int[]> hard)
    {
        int weight = least + random.Below(most - least + 1);
        int[][] parents = [.. hard[weight - random.Below(2)]];
        if (parents.Length == 0 || random.Below(4) == 0)
            return Resize([random.Below(code.Qubits)], weight, hints: []);
        int[] kept = Resize([.. parents[random.Below(parents.Length)]], Math.Max(1, weight - 1), hints: []);
        return Resize([.. kept], weight, hints: []);
    }

    /// <summary>
    /// One of the known failures, brought to this weight with a few qubits exchanged. New ones often come from its
    /// residual: where that is a logical operator, half of it is enough to mislead any decoder.
    /// </summary>
    public int[] Near(IReadOnlyList<Failure> failures, int weight)
    {
        var failure = failures[random.Below(failures.Count)];
        int[] kept = Resize([.. failure.Error], Math.Max(1, weight - random.Below(3)), hints: []);
        return Resize([.. kept], weight, failure.Residual);
    }

    // Drops random qubits, or adds neighbours and hints, until the cluster has the weight.
    private int[] Resize(List<int> qubits, int weight, int[] hints)
    {
        while (qubits.Count > weight)
            qubits.RemoveAt(random.Below(qubits.Count));

        // Growing from only the first few qubits makes a tight cluster, and from all of them a loose one.
        int anchors = 1 << random.Below(6), draws = 1 << random.Below(6);
        int misses = 0;
        while (qubits.Count < weight)
        {
            int qubit;
            if (misses > MostMisses)
                qubit = random.Below(code.Qubits);
            else if (hints.Length > 0 && random.Below(2) == 0)
                qubit = hints[random.Below(hints.Length)];
            else
                qubit = Closest(qubits, Math.Min(qubits.Count, anchors + misses), draws);

            misses = qubits.Contains(qubit) ? misses + 1 : 0;
            if (misses == 0)
                qubits.Add(qubit);
        }
        return [.. qubits];
    }

    // Of some draws beside the cluster's first few qubits, the one that is closest to the cluster.
    private int Closest(List<int> qubits, int anchors, int draws)
    {
        var best = (Closeness: -1, Qubit: 0);
        for (int draw = 0; draw < draws; draw++)
        {
            int qubit = neighbourhood.Beside(qubits[random.Below(anchors)], ref random);
            int closeness = 0;
            for (int i = 0; i < Math.Min(qubits.Count, ComparedQubits) && draws > 1; i++)
                closeness += qubits[i] == qubit ? 0 : neighbourhood.Closeness(qubits[i], qubit);
            if (closeness > best.Closeness)
                best = (closeness, qubit);
        }
        return best.Qubit;
    }
}
