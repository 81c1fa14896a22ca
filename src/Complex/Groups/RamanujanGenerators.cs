namespace ActorDecoder.Complex;

/// <summary>The generators of PSL(2, ·) whose Cayley graphs are proven to have λ ≤ 2√(Δ − 1).</summary>
internal static class RamanujanGenerators
{
    /// <summary>
    /// Lubotzky, Phillips and Sarnak: the p + 1 integer quaternions of norm p up to units, as matrices modulo q.
    /// Writing −1 as x² + y² spares the usual condition that −1 be a square.
    /// </summary>
    public static int[] Lps(int p, int q)
    {
        if (p == 2 || q == 2 || p == q || FiniteField.PrimeOf(p) != p || FiniteField.PrimeOf(q) != q)
            throw new InputException($"p and q must be two different odd primes, not {p} and {q}");
        if ((long)q * q <= 4L * p)
            throw new InputException($"q must exceed 2 sqrt(p), and {q} is too small for p = {p}");
        var group = new Psl2Group(new FiniteField(q));
        var (x, y) = Enumerable.Range(0, q * q)
            .Select(i => (X: i / q, Y: i % q))
            .First(v => ((v.X * v.X) + (v.Y * v.Y) + 1) % q == 0);
        int[] range = [.. Enumerable.Range(-(int)Math.Sqrt(p), (2 * (int)Math.Sqrt(p)) + 1)];
        int Entry(int value) => ((value % q) + q) % q;

        // The real part is the one whose parity differs from the other three, and the first non-zero part is positive.
        return
        [
            .. from r in range
               from i in range
               from j in range
               from k in range
               where (r * r) + (i * i) + (j * j) + (k * k) == p && (r & 1) == (p % 4 == 1 ? 1 : 0) && (r > 0 || (r == 0 && i > 0))
               let diagonal = (i * x) + (k * y)
               let across = (k * x) - (i * y)
               select @group.Projective(new(Entry(r + diagonal), Entry(across + j), Entry(across - j), Entry(r - diagonal))),
        ];
    }

    /// <summary>The size q^d of the field of Morgenstern's group.</summary>
    public static int MorgensternField(int q, int d)
    {
        if (FiniteField.PrimeOf(q) is null)
            throw new InputException($"q must be a prime or a power of one, not {q}");
        if (d < 2 || d % 2 != 0)
            throw new InputException($"d must be even and at least 2, not {d}");
        return Math.Pow(q, d) <= Limits.FieldSize ? (int)BigInteger.Pow(q, d)
            : throw new InputException($"the field has {q}^{d} elements; the limit is {Limits.FieldSize}");
    }

    /// <summary>
    /// Morgenstern: the q + 1 matrices with rows (1, z) and (z^q·(x − 1), 1), where z^(q+1) = −1 and x generates the field
    /// of q^d elements over that of q. Their determinant is x, so a square x keeps them in PSL(2, q^d).
    /// </summary>
    public static int[] Morgenstern(int q, int d)
    {
        var field = new FiniteField(MorgensternField(q, d));
        var group = new Psl2Group(field);
        int x = field.Elements.First(candidate => field.SquareRoot(candidate) is not null
            && Enumerable.Range(1, d - 1).All(smaller => field.Power(candidate, (int)BigInteger.Pow(q, smaller)) != candidate));
        return
        [
            .. field.Elements.Where(z => field.Power(z, q + 1) == field.Negate(1))
                .Select(z => group.Projective(new(1, z, field.Multiply(field.Power(z, q), field.Subtract(x, 1)), 1))),
        ];
    }
}
