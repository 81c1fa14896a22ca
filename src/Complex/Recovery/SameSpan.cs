namespace ActorDecoder.Complex;

/// <summary>
/// The proof that a recovered code is the user's: each of the user's checks is written as a sum of the layout's, and each of
/// the layout's as a sum of the user's. It trusts nothing that the search found, and its sums translate the syndromes.
/// </summary>
internal static class SameSpan
{
    /// <summary>The maps between the two orders, or null if the spans differ.</summary>
    public static UserOrder? Prove(RecoveredComplex recovered, CoreChecks hx, CoreChecks hz)
    {
        var layout = new CodeLayout(recovered.Complex, recovered.Local);
        int[] layoutQubit = [.. Enumerable.Repeat(-1, layout.Qubits)];
        for (int qubit = 0; qubit < layout.Qubits; qubit++)
            layoutQubit[recovered.UserQubit[qubit]] = qubit;
        return !layoutQubit.Contains(-1) && Prove(layout, layoutQubit, ErrorType.Z, hx) is { } x
            && Prove(layout, layoutQubit, ErrorType.X, hz) is { } z
            ? new UserOrder(recovered.UserQubit, x, z)
            : null;
    }

    private static UserChecks? Prove(CodeLayout layout, int[] layoutQubit, ErrorType errors, CoreChecks checks)
    {
        var (userSums, layoutSums) = (new int[]?[checks.Matrix.Rows], new int[layout.Checks(errors)][]);
        foreach (var c in errors.CheckingClasses())
        {
            var (own, given) = (new Combinations<UInt128>(), new Combinations<UInt128>());
            UInt128[] local = layout.Local.View(errors, c).Checks;
            for (int check = 0; check < local.Length; check++)
                own.Add(local[check], 1u << check);
            var atVertex = checks.Core.Select(row => (Row: row, View: InView(layout.Complex, layoutQubit, c, checks.Matrix[row])))
                .ToLookup(check => check.View.Vertex, check => (check.Row, check.View.Word));

            for (int g = 0; g < layout.Complex.Size; g++)
            {
                List<int> basis = [];
                given.Truncate(0);
                foreach (var (row, word) in atVertex[g])
                {
                    if (own.Express(word) is not { } terms)
                        continue;
                    userSums[row] ??= Picked(terms, check => layout.FirstCheck(c, g) + check);
                    if (given.Add(word, 1u << basis.Count))
                        basis.Add(row);
                }
                for (int check = 0; check < local.Length; check++)
                {
                    if (given.Express(local[check]) is not { } terms)
                        return null;
                    layoutSums[layout.FirstCheck(c, g) + check] = Picked(terms, i => basis[i]);
                }
            }
        }
        if (checks.Core.Any(row => userSums[row] is null))
            return null;
        foreach (var (row, terms) in checks.Sums)
            userSums[row] = [.. terms.SelectMany(term => userSums[term]!).CountBy(check => check).Where(n => n.Value % 2 == 1).Select(n => n.Key)];
        return new(
            checks.Matrix,
            SparseMatrix.FromRows(userSums.Length, layoutSums).Transpose(),
            SparseMatrix.FromRows(layoutSums.Length, userSums!).Transpose());
    }

    /// <summary>The vertex of class <paramref name="c"/> whose view holds the whole check, or −1, and the check as a word on it.</summary>
    private static (int Vertex, UInt128 Word) InView(SquareComplex complex, int[] layoutQubit, VertexClass c, ReadOnlySpan<int> check)
    {
        (int Vertex, UInt128 Word) view = (-1, 0);
        foreach (int qubit in check)
        {
            var (g, square) = complex.Locate(layoutQubit[qubit]);
            int corner = complex.Corner(VertexClass.V00, g, square, c);
            if (view.Vertex >= 0 && corner != view.Vertex)
                return (-1, 0);
            view = (corner, view.Word | (UInt128.One << square));
        }
        return view;
    }

    private static int[] Picked(uint terms, Func<int, int> item)
    {
        var picked = new int[Word.Weight(terms)];
        int count = 0;
        foreach (int term in Word.Support(terms))
            picked[count++] = item(term);
        return picked;
    }
}
