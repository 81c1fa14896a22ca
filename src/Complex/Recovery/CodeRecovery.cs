namespace ActorDecoder.Complex;

/// <summary>Finds the quantum Tanner code that a pair of check matrices describes. docs/matrices.md explains the method.</summary>
internal static class CodeRecovery
{
    /// <summary>The code on its complex, or the matrices alone with the reason why no complex was found.</summary>
    /// <exception cref="InputException">The matrices are no CSS code.</exception>
    public static QuantumCode Recover(CheckPair pair, string name)
    {
        if (pair.Fault() is { } fault)
            throw new InputException($"{pair.Source}: {fault}");
        if (pair.Hx.Columns == 0)
            throw new InputException($"{pair.Source}: the matrices have no columns");
        if ((Uncovered(pair, ErrorType.Z) ?? Uncovered(pair, ErrorType.X)) is { } reason)
            return new QuantumCode(name, new MatrixCode(pair.Hx, pair.Hz), reason);
        var effort = new Effort(pair);
        foreach (var (hx, hz) in Cores(pair, effort).DistinctBy(core => (core.Hx.Core.Length, core.Hz.Core.Length)))
        {
            foreach (var found in Proposals(pair with { Hx = hx.CoreMatrix(), Hz = hz.CoreMatrix() }, effort))
            {
                if (SameSpan.Prove(found, hx, hz) is { } order)
                    return new QuantumCode(name, found.Complex, found.Local, ChangesNothing(order) ? null : order);
                if (!effort.Spend(10L * (pair.Hx.Entries + pair.Hz.Entries)))
                    break;
            }
        }
        return new QuantumCode(name, new MatrixCode(pair.Hx, pair.Hz), effort.Reason);
    }

    private static string? Uncovered(CheckPair pair, ErrorType errors)
    {
        var matrix = pair.Detecting(errors);
        var checks = new int[matrix.Columns];
        for (int row = 0; row < matrix.Rows; row++)
        {
            foreach (int qubit in matrix[row])
                checks[qubit]++;
        }
        int lonely = Array.FindIndex(checks, count => count < 2);
        return lonely < 0 ? null
            : $"qubit {lonely} (counting from 0) is in {(checks[lonely] == 0 ? "no" : "only one")} check of "
                + $"{CheckPair.Key(errors)}, but a square of a quantum Tanner code is checked at two corners by each matrix";
    }

    private static IEnumerable<(CoreChecks Hx, CoreChecks Hz)> Cores(CheckPair pair, Effort effort)
    {
        effort.Renew();
        var (hx, hz) = (CoreChecks.Peeled(pair.Hx, effort), CoreChecks.Peeled(pair.Hz, effort));
        yield return (hx, hz);
        // On a tiny complex a vertex's own check can be a short sum of other vertices' checks.
        yield return (CoreChecks.Whole(pair.Hx), CoreChecks.Whole(pair.Hz));
        yield return (hx.WithoutHeavyRows(), hz.WithoutHeavyRows());
    }

    private static IEnumerable<RecoveredComplex> Proposals(CheckPair pair, Effort effort)
    {
        effort.Renew();
        foreach (var whole in new VertexSearch(pair, effort).Proposals().SelectMany(classes => RecoveredComplex.On(classes, null, effort)))
            yield return whole;
        effort.Renew();
        if (RecoverParts(pair, effort) is { } union)
            yield return union;
    }

    /// <summary>
    /// Recovers the parts of a disconnected code one by one, for when the order of the rows does not tie them together.
    /// The largest, which leaves the least choice, settles the local codes for the others.
    /// </summary>
    private static RecoveredComplex? RecoverParts(CheckPair pair, Effort effort)
    {
        List<RecoveredComplex> parts = [];
        foreach (var (part, qubits) in ConnectedParts(pair).OrderByDescending(part => part.Qubits.Length))
        {
            var local = parts.FirstOrDefault()?.Local;
            var proposals = from classes in new VertexSearch(part, effort).Proposals()
                            from turned in local is null ? [classes] : Turns(classes)
                            from proposal in RecoveredComplex.On(turned, local, effort)
                            select proposal;
            var (hx, hz) = (CoreChecks.Whole(part.Hx), CoreChecks.Whole(part.Hz));
            if (proposals.FirstOrDefault(proposal => SameSpan.Prove(proposal, hx, hz) is not null) is not { } found)
                return null;
            parts.Add(found with { UserQubit = Array.ConvertAll(found.UserQubit, qubit => qubits[qubit]) });
        }
        return parts.Count == 0 ? null : RecoveredComplex.Union(parts);
    }

    // Nothing but the local codes tells which class of one part goes with which class of another.
    private static RecoveredClass[][] Turns(RecoveredClass[] c) =>
        [c, [c[0], c[2], c[1], c[3]], [c[3], c[1], c[2], c[0]], [c[3], c[2], c[1], c[0]]];

    /// <summary>The parts, or none if the code is connected.</summary>
    private static IEnumerable<(CheckPair Part, int[] Qubits)> ConnectedParts(CheckPair pair)
    {
        var connected = new DisjointSets(pair.Hx.Columns);
        foreach (var matrix in new[] { pair.Hx, pair.Hz })
        {
            for (int row = 0; row < matrix.Rows; row++)
                connected.JoinAll(matrix[row]);
        }
        if (connected.Count == 1)
            return [];

        ILookup<int, int> Rows(SparseMatrix matrix) => Enumerable.Range(0, matrix.Rows).ToLookup(row => connected.Find(matrix[row][0]));
        static SparseMatrix Cut(SparseMatrix matrix, IEnumerable<int> rows, int[] qubits) =>
            SparseMatrix.FromRows(qubits.Length, rows.Select(row => matrix[row].ToArray().Select(qubit => Array.BinarySearch(qubits, qubit))));
        var (xRows, zRows) = (Rows(pair.Hx), Rows(pair.Hz));
        return from part in Enumerable.Range(0, pair.Hx.Columns).GroupBy(connected.Find)
               let qubits = part.ToArray()
               select (pair with { Hx = Cut(pair.Hx, xRows[part.Key], qubits), Hz = Cut(pair.Hz, zRows[part.Key], qubits) }, qubits);
    }

    private static bool ChangesNothing(UserOrder order) =>
        order.UserQubit.Index().All(qubit => qubit.Index == qubit.Item)
        && new[] { order.Hx.FromLayout, order.Hz.FromLayout }.All(map =>
            map.Rows == map.Columns && Enumerable.Range(0, map.Rows).All(row => map[row] is [int only] && only == row));
}
