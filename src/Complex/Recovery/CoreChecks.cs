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
    public static CoreChecks Whole(SparseMatrix matrix)
    {
        var empty = Enumerable.Range(0, matrix.Rows).Where(row => matrix[row].IsEmpty);
        return new(matrix, empty.ToDictionary(row => row, _ => new List<int>()));
    }

    /// <summary>Sets aside each row that lighter or earlier rows cancel entirely, each of them lowering its weight.</summary>
    public static CoreChecks WithoutShortSums(SparseMatrix matrix, SearchBudget budget)
    {
        var kept = new KeptRows(matrix, budget);
        Dictionary<int, List<int>> sums = [];
        foreach (int row in ByWeight(matrix))
        {
            var rest = matrix[row];
            List<int> terms = [];
            while (kept.MostCancelling(rest) is { } term)
            {
                terms.Add(term);
                HashSet<int> sum = [.. rest];
                sum.SymmetricExceptWith(matrix[term].ToArray());
                rest = sum.ToArray();
            }
            if (rest.IsEmpty)
                sums[row] = terms;
            else
                kept.Add(row);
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
        // The heaviest row has the first mark, which puts a row's own mark before those of its terms.
        int firstMark = Matrix.Columns, heaviestNeeded = 0;
        int[] rows = [.. ByWeight(Matrix).Where(row => !Sums.ContainsKey(row)).Reverse()];
        var space = new RowSpace(firstMark + rows.Length);
        Dictionary<int, List<int>> dependent = [];
        for (int i = rows.Length - 1; i >= 0; i--)
        {
            ulong[] vector = Bits.Of(firstMark + rows.Length, [.. Matrix[rows[i]], firstMark + i]);
            space.Add(vector);
            int[] support = Bits.SupportArray(vector);
            if (support[0] < firstMark)
                heaviestNeeded = Matrix[rows[i]].Length;
            else
                dependent[rows[i]] = [.. support.Skip(1).Select(mark => rows[mark - firstMark])];
        }

        var heavy = dependent.Where(sum => Matrix[sum.Key].Length > heaviestNeeded).ToDictionary();
        var sums = new Dictionary<int, List<int>>(heavy);

        // A term of an earlier sum may just have been set aside itself.
        foreach (var (row, terms) in Sums)
            sums[row] = [.. terms.SelectMany(term => heavy.GetValueOrDefault(term) ?? [term])];
        return new(Matrix, sums);
    }

    private static IEnumerable<int> ByWeight(SparseMatrix matrix) =>
        Enumerable.Range(0, matrix.Rows).OrderBy(row => matrix[row].Length);

    /// <summary>The rows that are known to stay in the core.</summary>
    private sealed class KeptRows(SparseMatrix matrix, SearchBudget budget)
    {
        private readonly SparseMatrix checksOfQubit = matrix.Transpose();
        private readonly bool[] kept = new bool[matrix.Rows];
        private readonly int[] overlap = new int[matrix.Rows];
        private readonly List<int> touched = [];

        public void Add(int row) => kept[row] = true;

        /// <summary>The kept row that takes the most weight off a set of qubits, or null if none takes any.</summary>
        public int? MostCancelling(ReadOnlySpan<int> qubits)
        {
            foreach (int qubit in qubits)
            {
                if (!budget.Spend(checksOfQubit[qubit].Length))
                    break;
                foreach (int row in checksOfQubit[qubit])
                {
                    if (kept[row] && overlap[row]++ == 0)
                        touched.Add(row);
                }
            }
            int? best = null;
            int bestGain = 0;
            foreach (int row in touched)
            {
                int gain = (2 * overlap[row]) - matrix[row].Length;
                if (gain > bestGain)
                    (best, bestGain) = (row, gain);
                overlap[row] = 0;
            }
            touched.Clear();
            return best;
        }
    }
}
