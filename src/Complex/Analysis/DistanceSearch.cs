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
    private const long Work = 1_000_000_000;

    /// <summary>The lightest logical operator of either type that the search meets, or null if the code has none.</summary>
    /// <param name="code">The code.</param>
    /// <param name="effort">Multiplies the number of trials. At 1 they take a few seconds.</param>
    /// <param name="seed">The same seed gives the same witness.</param>
    /// <param name="cancellation">Ends the search.</param>
    public static DistanceWitness? Find(QuantumCode code, int effort, ulong seed, CancellationToken cancellation = default)
    {
        var logicals = code.Layout.Logicals ?? throw new InputException(
            $"the distance search needs logical operators, which are found up to {Limits.LogicalQubits:N0} qubits; "
            + $"{code.Name} has {code.Qubits:N0}");
        if (logicals.X.Rows == 0)
            return null;

        DistanceWitness Lightest(ErrorType errors)
        {
            var checksOfQubit = code.Layout.CheckMatrix(errors).Transpose();
            var random = new SeededRandom(seed, (ulong)errors);
            int[] lightest = Regions(code.Layout)
                .Select(region => new InformationSetWalk(region.Qubits, checksOfQubit, logicals.Detecting(errors))
                    .Run(effort * Trials(region.Qubits.Length, region.Share), ref random, cancellation))
                .OfType<int[]>()
                .MinBy(qubits => qubits.Length)!;
            return new(errors, code.ToUserQubits(Bits.Of(code.Qubits, lightest)));
        }
        return Enum.GetValues<ErrorType>().AsParallel().WithCancellation(cancellation).Select(Lightest).ToArray()
            .MinBy(witness => (witness.Qubits.Length, witness.Errors));
    }

    // A trial on n qubits costs about n³ bit operations, and this region is one of so many that share the work.
    private static long Trials(int qubits, int share) =>
        Math.Clamp(Work / share / ((long)qubits * qubits * ((qubits / 512) + 2)), 1, MostTrials);

    private static IEnumerable<(int[] Qubits, int Share)> Regions(CodeLayout code)
    {
        var (height, width) = (code.Local.DegreeA, code.Local.DegreeB);
        var squares = Enumerable.Range(0, code.Complex.Squares);
        return squares.GroupBy(qubit => qubit / width % height).Concat(squares.GroupBy(qubit => qubit % width))
            .Select(line => (line.ToArray(), height + width))
            .Append(([.. Enumerable.Range(0, code.Qubits)], 1));
    }
}
