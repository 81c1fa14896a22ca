namespace ActorDecoder.Tests;

/// <summary>How a disguise orders the checks.</summary>
public enum CheckOrder
{
    Together,
    Strided,
    Interleaved,
    InterleavedStrided,
    MixedBasis,
    Shuffled,
    Redundant,
    ShuffledRedundant,
}

/// <summary>Writes a code's matrices as someone else might have: with shuffled qubits, and the checks in another order.</summary>
internal static class Disguise
{
    public static CheckPair Of(QuantumCode code, CheckOrder order, ulong seed)
    {
        var random = new SeededRandom(seed, 1);
        int[] column = RandomTannerCodes.Permutation(code.Qubits, ref random);
        SparseMatrix Matrix(ErrorType errors) =>
            SparseMatrix.FromRows(
                code.Qubits, Rows(code.Layout, errors, order, ref random).Select(row => row.Select(qubit => column[qubit])));
        return new(Matrix(ErrorType.Z), Matrix(ErrorType.X), "disguised");
    }

    public static CheckPair Shuffled(CheckPair pair, bool rowsToo, ulong seed)
    {
        var random = new SeededRandom(seed);
        int[] column = RandomTannerCodes.Permutation(pair.Hx.Columns, ref random);
        SparseMatrix Matrix(SparseMatrix matrix)
        {
            int[][] rows = MatrixSamples.Lists(matrix);
            random.Shuffle(rows.AsSpan(0, rowsToo ? rows.Length : 0));
            return SparseMatrix.FromRows(column.Length, rows.Select(row => row.Select(qubit => column[qubit])));
        }
        return new(Matrix(pair.Hx), Matrix(pair.Hz), pair.Source);
    }

    public static int[] Sum(params IEnumerable<int[]> rows) =>
        [.. rows.SelectMany(row => row).CountBy(qubit => qubit).Where(count => count.Value % 2 == 1).Select(count => count.Key)];

    private static int[][] Rows(CodeLayout layout, ErrorType errors, CheckOrder order, ref SeededRandom random)
    {
        int[][] plain = MatrixSamples.Lists(layout.CheckMatrix(errors));
        int swap = random.Below(2);
        int[][] vertex = [RandomTannerCodes.Permutation(layout.Complex.Size, ref random),
            RandomTannerCodes.Permutation(layout.Complex.Size, ref random)];
        var checks = from side in Enumerable.Range(0, 2)
                     let c = errors.CheckingClasses()[side ^ swap]
                     from g in Enumerable.Range(0, layout.Complex.Size)
                     from check in Enumerable.Range(0, layout.CheckBits(c))
                     select (Side: side, G: g, Check: check, Row: layout.FirstCheck(c, vertex[side][g]) + check);
        for (int step = 0; order == CheckOrder.MixedBasis && step < 3; step++)
        {
            foreach (var (_, _, check, row) in checks.Where(check => check.Check > 0))
            {
                int other = row - 1 - random.Below(check);
                var (target, source) = random.Below(2) == 0 ? (row, other) : (other, row);
                plain[target] = Sum(plain[target], plain[source]);
            }
        }
        List<int[]> rows = [.. checks.OrderBy(check => order switch
        {
            CheckOrder.Strided => (check.Side, check.Check, check.G),
            CheckOrder.Interleaved => (check.G, check.Side, check.Check),
            CheckOrder.InterleavedStrided => (check.Check, check.G, check.Side),
            _ => (check.Side, check.G, check.Check),
        }).Select(check => plain[check.Row])];

        // An empty row, a copy, a sum of neighbouring rows, and sums of rows from anywhere.
        for (int extra = 0; order is CheckOrder.Redundant or CheckOrder.ShuffledRedundant && extra < 5; extra++)
        {
            int first = random.Below(plain.Length - 1);
            int[] terms = extra < 3 ? [.. Enumerable.Range(first, extra)]
                : RandomTannerCodes.Permutation(plain.Length, ref random)[..(extra - 1)];
            rows.Insert(random.Below(rows.Count + 1), Sum(terms.Select(term => plain[term])));
        }
        int[][] result = [.. rows];
        if (order is CheckOrder.Shuffled or CheckOrder.ShuffledRedundant)
            random.Shuffle<int[]>(result);
        return result;
    }
}
