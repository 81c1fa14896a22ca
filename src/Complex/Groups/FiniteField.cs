namespace ActorDecoder.Complex;

/// <summary>
/// The field of q = p^e elements, by tables. An element's digits in base p are the coefficients of a polynomial in t,
/// taken modulo the numerically smallest monic irreducible polynomial of degree e. For e = 1 that is arithmetic modulo p.
/// </summary>
internal sealed class FiniteField
{
    private readonly ushort[] sums, products, negatives, reciprocals;

    public FiniteField(int size)
    {
        if (size > Limits.FieldSize)
            throw new InputException($"the field has {size:N0} elements; the limit is {Limits.FieldSize}");
        (Size, Characteristic) = (size, PrimeOf(size) ?? throw new InputException($"{size} is not a prime or a power of one"));
        sums = new ushort[size * size];
        for (int x = 0; x < size; x++)
        {
            for (int y = 0; y < size; y++)
            {
                int higherDigits = sums[(x / Characteristic * size) + (y / Characteristic)];
                sums[(x * size) + y] = (ushort)((higherDigits * Characteristic) + ((x + y) % Characteristic));
            }
        }
        negatives = [.. Elements.Select(x => (ushort)sums.AsSpan(x * size, size).IndexOf((ushort)0))];
        products = new ushort[size * size];
        int modulus = 0;
        while (!TryFillProducts(modulus))
            modulus++;
        reciprocals = [.. Elements.Select(x => (ushort)Math.Max(0, products.AsSpan(x * size, size).IndexOf((ushort)1)))];
    }

    public int Size { get; }

    public int Characteristic { get; }

    public IEnumerable<int> Elements => Enumerable.Range(0, Size);

    /// <summary>The prime of which a number is a power, or null if there is none.</summary>
    public static int? PrimeOf(int power)
    {
        if (power < 2)
            return null;
        int prime = Enumerable.Range(2, (int)Math.Sqrt(power) - 1).FirstOrDefault(divisor => power % divisor == 0, power);
        while (power % prime == 0)
            power /= prime;
        return power == 1 ? prime : null;
    }

    public int Add(int x, int y) => sums[(x * Size) + y];

    public int Negate(int x) => negatives[x];

    public int Subtract(int x, int y) => Add(x, negatives[y]);

    public int Multiply(int x, int y) => products[(x * Size) + y];

    public int Divide(int x, int y) => Multiply(x, reciprocals[y]);

    public int Power(int x, int exponent) => Enumerable.Repeat(x, exponent).Aggregate(1, Multiply);

    /// <summary>The smallest square root, or null if there is none.</summary>
    public int? SquareRoot(int x) => Elements.Cast<int?>().FirstOrDefault(root => Multiply(root!.Value, root.Value) == x);

    // Multiplies modulo t^e + lowerTerms. A zero divisor shows that this polynomial has a factor.
    private bool TryFillProducts(int lowerTerms)
    {
        int top = Size / Characteristic;
        for (int x = 1; x < Size; x++)
        {
            for (int y = 1; y < Size; y++)
            {
                int product;
                if (y % Characteristic != 0)
                {
                    product = Add(Multiply(x, y - 1), x);
                }
                else
                {
                    int beforeShift = Multiply(x, y / Characteristic);
                    product = beforeShift % top * Characteristic;
                    for (int overflow = beforeShift / top; overflow > 0; overflow--)
                        product = Subtract(product, lowerTerms);
                }
                if (product == 0)
                    return false;
                products[(x * Size) + y] = (ushort)product;
            }
        }
        return true;
    }
}
