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
        if (layoutQubit.Contains(-1) || Prove(layout, layoutQubit, ErrorType.Z, hx) is not { } ofHx)
            return null;
        return Prove(layout, layoutQubit, ErrorType.X, hz) is { } ofHz ? new UserOrder(recovered.UserQubit, ofHx, ofHz) : null;
    }

    private static UserChecks? Prove(CodeLayout layout, int[] layoutQubit, ErrorType errors, CoreChecks checks)
    {
        // For each of the user's rows, the layout's that sum to it, and the other way round.
        var userSums = new int[]?[checks.Matrix.Rows];
        var layoutSums = new int[layout.Checks(errors)][];
        foreach (var c in errors.CheckingClasses())
        {
            var rowsAtVertex = checks.Core
                .Select(row => InView(layout.Complex, layoutQubit, c, checks.Matrix, row))
                .ToLookup(row => row.Vertex);
            var proof = new VertexProof(layout.Local.View(errors, c).Checks, userSums, layoutSums);
            for (int g = 0; g < layout.Complex.Size; g++)
            {
                if (!proof.Prove(rowsAtVertex[g], layout.FirstCheck(c, g)))
                    return null;
            }
        }
        if (checks.Core.Any(row => userSums[row] is null))
            return null;

        foreach (var (row, terms) in checks.Sums)
        {
            var counts = terms.SelectMany(term => userSums[term]!).CountBy(check => check);
            userSums[row] = [.. counts.Where(count => count.Value % 2 == 1).Select(count => count.Key)];
        }
        return new(
            checks.Matrix,
            ToLayout: SparseMatrix.FromRows(userSums.Length, layoutSums).Transpose(),
            FromLayout: SparseMatrix.FromRows(layoutSums.Length, userSums!).Transpose());
    }

    private static RowInView InView(SquareComplex complex, int[] layoutQubit, VertexClass c, SparseMatrix matrix, int row)
    {
        int vertex = RowInView.NoVertex;
        UInt128 squares = 0;
        foreach (int qubit in matrix[row])
        {
            var (g, square) = complex.Locate(layoutQubit[qubit]);
            int corner = complex.Corner(VertexClass.V00, g, square, c);
            if (vertex != RowInView.NoVertex && corner != vertex)
                return new(row, RowInView.NoVertex, 0);
            vertex = corner;
            squares |= UInt128.One << square;
        }
        return new(row, vertex, squares);
    }

    /// <summary>One of the user's rows, the vertex of one class whose view holds all of it, and its squares there.</summary>
    private readonly record struct RowInView(int Row, int Vertex, UInt128 Squares)
    {
        public const int NoVertex = -1;
    }

    /// <summary>Fills in the sums of both directions, one vertex of a class at a time.</summary>
    private sealed class VertexProof
    {
        private readonly UInt128[] localChecks;
        private readonly int[]?[] userSums;
        private readonly int[][] layoutSums;
        private readonly Combinations<UInt128> layoutSpan = new(), userSpan = new();

        public VertexProof(UInt128[] localChecks, int[]?[] userSums, int[][] layoutSums)
        {
            (this.localChecks, this.userSums, this.layoutSums) = (localChecks, userSums, layoutSums);
            for (int check = 0; check < localChecks.Length; check++)
                layoutSpan.Add(localChecks[check], 1u << check);
        }

        /// <summary>Whether the user's rows within a view span all the checks of its vertex.</summary>
        public bool Prove(IEnumerable<RowInView> rows, int firstCheck)
        {
            List<int> basis = [];
            userSpan.Truncate(0);
            foreach (var (row, _, squares) in rows)
            {
                // A row can lie within this view, and yet belong to a vertex of the other class.
                if (layoutSpan.Express(squares) is not { } terms)
                    continue;
                userSums[row] ??= Picked(terms, check => firstCheck + check);
                if (userSpan.Add(squares, 1u << basis.Count))
                    basis.Add(row);
            }
            for (int check = 0; check < localChecks.Length; check++)
            {
                if (userSpan.Express(localChecks[check]) is not { } terms)
                    return false;
                layoutSums[firstCheck + check] = Picked(terms, i => basis[i]);
            }
            return true;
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
}
