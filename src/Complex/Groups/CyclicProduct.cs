namespace ActorDecoder.Complex;

/// <summary>A product of cyclic groups. An element's residues are the digits of its number, the last one lowest.</summary>
internal sealed class CyclicProduct(int[] orders) : FiniteGroup(NameOf(orders), OrderOf(orders))
{
    public override int Element(params ReadOnlySpan<int> written)
    {
        CheckWritten(written, orders.Length);
        int element = 0;
        for (int i = 0; i < orders.Length; i++)
            element = (element * orders[i]) + Residue(written[i], orders[i]);
        return element;
    }

    internal override int Multiply(int x, int y) => Combine(x, y, sign: 1);

    internal override int Inverse(int x) => Combine(0, x, sign: -1);

    private int Combine(int x, int y, int sign)
    {
        int sum = 0, place = 1;
        for (int i = orders.Length - 1; i >= 0; i--)
        {
            int order = orders[i];
            sum += place * (((x % order) + (sign * (y % order)) + order) % order);
            (x, y, place) = (x / order, y / order, place * order);
        }
        return sum;
    }

    private static string NameOf(int[] orders) =>
        string.Join(" x ", orders.Take(Limits.CyclicFactors).Select(order => $"C{order}"));

    private static int OrderOf(int[] orders)
    {
        if (orders.Length is < 1 or > Limits.CyclicFactors)
            throw new InputException($"a product of cyclic groups has 1 to {Limits.CyclicFactors} factors, not {orders.Length}");
        return orders.Min() < 1 ? throw new InputException($"the order of a cyclic group is at least 1, not {orders.Min()}")
            : CheckedOrder(orders.Aggregate(BigInteger.One, (product, order) => product * order));
    }
}
