namespace ActorDecoder.Complex;

/// <summary>
/// A check matrix with some redundant rows set aside. A sum of checks from several vertices belongs to no vertex, and
/// would hide the views.
/// </summary>
/// <param name="Matrix">The whole matrix.</param>
/// <param name="Sums">For each row that is set aside, the core rows that sum to it.</param>
internal sealed record CoreChecks(SparseMatrix Matrix, Dictionary<int, List<int>> Sums)
{
    /// <summary>The other rows, ascending.</summary>
    public int[] Core { get; } = [.. Enumerable.Range(0, Matrix.Rows).Where(row => !Sums.ContainsKey(row))];

    public SparseMatrix CoreMatrix() => Sums.Count == 0 ? Matrix : Matrix.Select(Core);

    /// <summary>Sets aside only the empty rows.</summary>
    public static CoreChecks Whole(SparseMatrix matrix) =>
        new(matrix, Enumerable.Range(0, matrix.Rows).Where(row => matrix[row].IsEmpty).ToDictionary(row => row, _ => new List<int>()));

    /// <summary>Sets aside each row that lighter or earlier rows wear down to nothing, each of them lowering its weight.</summary>
    public static CoreChecks Peeled(SparseMatrix matrix, Effort effort)
    {
        var checksOfQubit = matrix.Transpose();
        var (kept, overlap) = (new bool[matrix.Rows], new int[matrix.Rows]);
        List<int> touched = [];
        int MostCancelling(ReadOnlySpan<int> rest)
        {
            foreach (int qubit in rest)
            {
                if (!effort.Spend(checksOfQubit[qubit].Length))
                    break;
                foreach (int row in checksOfQubit[qubit])
                {
                    if (kept[row] && overlap[row]++ == 0)
                        touched.Add(row);
                }
            }
            var (best, gain) = (-1, 0);
            foreach (int row in touched)
            {
                if ((2 * overlap[row]) - matrix[row].Length > gain)
                    (best, gain) = (row, (2 * overlap[row]) - matrix[row].Length);
                overlap[row] = 0;
            }
            touched.Clear();
            return best;
        }

        Dictionary<int, List<int>> sums = [];
        foreach (int row in ByWeight(matrix))
        {
            var rest = matrix[row];
            List<int> terms = [];
            for (int term; (term = MostCancelling(rest)) >= 0; terms.Add(term))
            {
                HashSet<int> sum = [.. rest];
                sum.SymmetricExceptWith(matrix[term].ToArray());
                rest = sum.ToArray();
            }
            if (rest.IsEmpty)
                sums[row] = terms;
            kept[row] = !rest.IsEmpty;
        }
        return new(matrix, sums);
    }

    /// <summary>
    /// Also sets aside, by elimination, the rows that are heavier than any that the span needs. It cannot drop every dependent
    /// row, since the vertices' own checks are dependent too.
    /// </summary>
    public CoreChecks WithoutHeavyRows()
    {
        if (Matrix.Columns + Core.Length > Limits.RecoveryElimination)
            return this;
        // Each row carries a mark of its own behind the qubits, so a dependent row ends as the list of its terms.
        int marks = Matrix.Columns, needed = 0;
        var space = new RowSpace(marks + Core.Length);
        Dictionary<int, List<int>> dependent = [];
        int[] rows = [.. ByWeight(Matrix).Where(row => !Sums.ContainsKey(row)).Reverse()];
        for (int i = rows.Length - 1; i >= 0; i--)
        {
            ulong[] vector = Bits.Of(marks + rows.Length, [.. Matrix[rows[i]], marks + i]);
            space.Add(vector);
            int[] support = Bits.SupportArray(vector);
            if (support[0] < marks)
                needed = Matrix[rows[i]].Length;
            else
                dependent[rows[i]] = [.. support.Skip(1).Select(mark => rows[mark - marks])];
        }
        var sums = dependent.Where(sum => Matrix[sum.Key].Length > needed).ToDictionary();
        List<int> InCore(List<int> terms) => [.. terms.SelectMany(term => sums.GetValueOrDefault(term) ?? [term])];
        return new(Matrix, sums.Concat(Sums.Select(sum => KeyValuePair.Create(sum.Key, InCore(sum.Value)))).ToDictionary());
    }

    private static IEnumerable<int> ByWeight(SparseMatrix matrix) => Enumerable.Range(0, matrix.Rows).OrderBy(row => matrix[row].Length);
}
