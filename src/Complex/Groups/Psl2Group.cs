namespace ActorDecoder.Complex;

/// <summary>The matrix with the rows (A, B) and (C, D).</summary>
internal readonly record struct Matrix2(int A, int B, int C, int D);

/// <summary>
/// PSL(2, q). Of the matrices M and −M, the one whose first non-zero entry is the smaller number stands for both.
/// Those with A ≠ 0 come first, ordered by (A, B, C); then those with A = 0, ordered by (B, D).
/// </summary>
internal sealed class Psl2Group : FiniteGroup
{
    private readonly FiniteField field;

    // The field elements that may be a first non-zero entry, and each element's place among them or −1.
    private readonly int[] leading, rank;
    private readonly int q, firstWithZero;

    public Psl2Group(FiniteField field) : base($"PSL(2,{field.Size})", OrderOf(field.Size))
    {
        (this.field, q) = (field, field.Size);
        leading = [.. field.Elements.Where(x => x != 0 && x <= field.Negate(x))];
        rank = [.. field.Elements.Select(x => Array.IndexOf(leading, x))];
        firstWithZero = leading.Length * q * q;
    }

    private static int OrderOf(int q) => CheckedOrder(q * (((BigInteger)q * q) - 1) / (q % 2 == 0 ? 1 : 2));

    public override int Element(params ReadOnlySpan<int> written)
    {
        CheckWritten(written, 4);
        var matrix = new Matrix2(Entry(written[0]), Entry(written[1]), Entry(written[2]), Entry(written[3]));
        return Determinant(matrix) == 1 ? Number(matrix)
            : throw new InputException($"a matrix of {Name} has determinant 1, not {Determinant(matrix)}");
    }

    /// <summary>
    /// The element that an invertible matrix stands for up to a scalar. A matrix of PGL(2, q) outside PSL(2, q) first
    /// has its top row scaled by a fixed non-square. If all generators are such, the Cayley graph of PGL is bipartite,
    /// and the scaling only renames the vertices on one of its sides.
    /// </summary>
    public int Projective(Matrix2 m)
    {
        if (field.SquareRoot(Determinant(m)) is { } root)
        {
            int Scaled(int entry) => field.Divide(entry, root);
            return Number(new(Scaled(m.A), Scaled(m.B), Scaled(m.C), Scaled(m.D)));
        }
        int nonSquare = field.Elements.First(x => field.SquareRoot(x) is null);
        return Projective(m with { A = field.Multiply(m.A, nonSquare), B = field.Multiply(m.B, nonSquare) });
    }

    public Matrix2 Matrix(int element)
    {
        if (element >= firstWithZero)
        {
            var (index, d) = Math.DivRem(element - firstWithZero, q);
            return new(0, leading[index], field.Negate(field.Divide(1, leading[index])), d);
        }
        var (rest, c) = Math.DivRem(element, q);
        var (first, b) = Math.DivRem(rest, q);
        return new(leading[first], b, c, field.Divide(field.Add(1, field.Multiply(b, c)), leading[first]));
    }

    internal override int Multiply(int x, int y)
    {
        var (m, n) = (Matrix(x), Matrix(y));
        return Number(new(Dot(m.A, m.B, n.A, n.C), Dot(m.A, m.B, n.B, n.D), Dot(m.C, m.D, n.A, n.C), Dot(m.C, m.D, n.B, n.D)));
    }

    internal override int Inverse(int x)
    {
        var m = Matrix(x);
        return Number(new(m.D, field.Negate(m.B), field.Negate(m.C), m.A));
    }

    private int Number(Matrix2 m)
    {
        if (rank[m.A != 0 ? m.A : m.B] < 0)
            m = new(field.Negate(m.A), field.Negate(m.B), field.Negate(m.C), field.Negate(m.D));
        return m.A != 0 ? (((rank[m.A] * q) + m.B) * q) + m.C : firstWithZero + (rank[m.B] * q) + m.D;
    }

    private int Dot(int x1, int x2, int y1, int y2) => field.Add(field.Multiply(x1, y1), field.Multiply(x2, y2));

    private int Determinant(Matrix2 m) => field.Subtract(field.Multiply(m.A, m.D), field.Multiply(m.B, m.C));

    // Outside a prime field the numbers are only names, so reducing one modulo q would give an unrelated element.
    private int Entry(int written)
    {
        if (q == field.Characteristic)
            return Residue(written, q);
        if (written < 0 || written >= q)
            throw new InputException($"the field of {Name} has the elements 0 to {q - 1}, and not {written}");
        return written;
    }
}
