namespace ActorDecoder.Complex;

/// <summary>A logical operator, whose weight bounds the distance from above.</summary>
/// <param name="Errors">Its type.</param>
/// <param name="Qubits">Its support, in the user's order.</param>
internal sealed record DistanceWitness(ErrorType Errors, int[] Qubits);

/// <summary>
/// Seeks a light logical operator among all qubits, and among the squares of each single row or column label. Those
/// carry a classical Tanner code, whose light words a search of thousands of qubits at once would never meet.
/// </summary>
internal static class DistanceSearch
{
    private const int MostTrials = 2_000;
    private const long WordOperations = 1_000_000_000;

    /// <summary>The lightest logical operator of either type that the search meets, or null if the code has none.</summary>
    /// <param name="code">The code.</param>
    /// <param name="effort">Multiplies the number of trials. At 1 they take a few seconds.</param>
    /// <param name="seed">The same seed gives the same witness.</param>
    /// <param name="cancellation">Ends the search.</param>
    public static DistanceWitness? Find(QuantumCode code, int effort, ulong seed, CancellationToken cancellation = default)
    {
        var logicals = code.Css.Logicals ?? throw new InputException(
            $"the distance search needs logical operators, which are found up to {Limits.LogicalQubits:N0} qubits; "
            + $"{code.Name} has {code.Qubits:N0}. Leave out --distance, or export the matrices for a tool such as QDistRnd");
        if (logicals.X.Rows == 0)
            return null;

        DistanceWitness Lightest(ErrorType errors)
        {
            var checksOfQubit = code.Css.CheckMatrix(errors).Transpose();
            var random = new SeededRandom(seed, (ulong)errors);
            int[]? lightest = null;
            foreach (var (qubits, share) in Regions(code.Css))
            {
                var walk = new InformationSetWalk(qubits, checksOfQubit, logicals.Detecting(errors));
                int[]? found = walk.Run(effort * Trials(qubits.Length, share), ref random, cancellation);
                if (found is not null && (lightest is null || found.Length < lightest.Length))
                    lightest = found;
            }

            // The last region is the whole code, so it holds an operator.
            return new(errors, code.ToUserQubits(Bits.Of(code.Qubits, lightest!)));
        }
        var witnesses = Enum.GetValues<ErrorType>().AsParallel().WithCancellation(cancellation).Select(Lightest).ToArray();
        return witnesses.MinBy(witness => (witness.Qubits.Length, witness.Errors));
    }

    // A trial on n qubits costs about n³ bit operations, and this region is one of so many that share the work.
    private static long Trials(int qubits, int share) =>
        Math.Clamp(WordOperations / share / ((long)qubits * qubits * ((qubits / 512) + 2)), 1, MostTrials);

    /// <summary>The sets of qubits to search, each with the number of regions that it shares its work with.</summary>
    private static IEnumerable<(int[] Qubits, int Share)> Regions(CssCode code)
    {
        if (code is CodeLayout layout)
        {
            var (height, width) = (layout.Local.DegreeA, layout.Local.DegreeB);
            var squares = Enumerable.Range(0, layout.Complex.Squares);
            var byRow = squares.GroupBy(qubit => qubit / width % height);
            var byColumn = squares.GroupBy(qubit => qubit % width);
            foreach (var line in byRow.Concat(byColumn))
                yield return (line.ToArray(), height + width);
        }
        yield return ([.. Enumerable.Range(0, code.Qubits)], 1);
    }
}
