namespace ActorDecoder;

/// <summary>
/// A finite group whose elements are the numbers 0 to <see cref="Order"/> − 1, with 0 the identity.
/// The numbering decides the order of a code's qubits, so it never changes.
/// </summary>
public abstract class FiniteGroup
{
    private protected FiniteGroup(string name, int order) => (Name, Order) = (name, order);

    /// <summary>The number of elements.</summary>
    public int Order { get; }

    internal string Name { get; }

    /// <summary>A product of cyclic groups. An element is written as one residue for each factor.</summary>
    /// <param name="orders">The order of each factor.</param>
    /// <exception cref="InputException">An order is not positive, or the group is too large.</exception>
    public static FiniteGroup Cyclic(params IReadOnlyList<int> orders) => new CyclicProduct([.. orders]);

    /// <summary>
    /// The symmetries of a polygon. The element r^i·s^j, with r a rotation and s a reflection, is written i, j.
    /// </summary>
    /// <param name="sides">The polygon's sides, which is half the group's order.</param>
    /// <exception cref="InputException">The number of sides is not positive, or the group is too large.</exception>
    public static FiniteGroup Dihedral(int sides) => new DihedralGroup(sides);

    /// <summary>
    /// The group that some permutations generate. An element is written as its images, and x·y applies y first.
    /// </summary>
    /// <param name="generators">Each lists the images of 0, 1, 2 and so on.</param>
    /// <exception cref="InputException">A list is no permutation, or the group is too large.</exception>
    public static FiniteGroup FromPermutations(params IReadOnlyList<int[]> generators) => PermutationGroup.Generate(generators);

    /// <summary>PSL(2, q). An element is written as the four entries of a matrix of determinant 1, row by row.</summary>
    /// <param name="q">A prime or a power of one.</param>
    /// <exception cref="InputException">There is no field of that size, or the group is too large.</exception>
    public static FiniteGroup Psl2(int q) => new Psl2Group(new FiniteField(q));

    /// <summary>The number of an element.</summary>
    /// <param name="written">The element, written as the method that made this group says.</param>
    /// <exception cref="InputException">The group has no such element.</exception>
    public abstract int Element(params ReadOnlySpan<int> written);

    /// <summary>The left-right Cayley complex, with α_a(g) = a·g and β_b(g) = g·b.</summary>
    /// <param name="a">The elements that multiply on the left. Repeats and the identity are allowed.</param>
    /// <param name="b">The elements that multiply on the right.</param>
    /// <exception cref="InputException">A number is no element, or the complex is too large.</exception>
    public SquareComplex CayleyComplex(IReadOnlyList<int> a, IReadOnlyList<int> b)
    {
        Limits.CheckComplex(Order, a.Count, b.Count);
        foreach (int element in a.Concat(b))
        {
            if (element < 0 || element >= Order)
                throw new InputException($"{Name} has the elements 0 to {Order - 1}, and not {element}");
        }
        return new SquareComplex(LeftActions(a), [.. b.Select(element => Tabulate(g => Multiply(g, element)))]);
    }

    /// <summary>A left-right Cayley complex on random symmetric generators, screened by λ and by short cycles.</summary>
    /// <param name="degreeA">The number of generators on the left.</param>
    /// <param name="degreeB">The number of generators on the right.</param>
    /// <param name="seed">The same seed gives the same complex.</param>
    /// <exception cref="InputException">No such generators were found, or the complex is too large.</exception>
    public SquareComplex RandomCayleyComplex(int degreeA, int degreeB, long seed = 1)
    {
        var (a, b) = GeneratorScreen.Choose(this, degreeA, degreeB, seed, GeneratorScreen.DefaultCandidates);
        return CayleyComplex(a, b);
    }

    /// <summary>The group's usual name, such as PSL(2,11).</summary>
    public override string ToString() => Name;

    internal abstract int Multiply(int x, int y);

    internal abstract int Inverse(int x);

    /// <summary>The permutation g → x·g for each element x.</summary>
    internal int[][] LeftActions(IEnumerable<int> elements) =>
        [.. elements.Select(element => Tabulate(g => Multiply(element, g)))];

    private protected static int CheckedOrder(BigInteger order) =>
        order <= Limits.GroupOrder ? (int)order
        : throw new InputException($"the group has {order:N0} elements; the limit is {Limits.GroupOrder:N0}");

    private protected void CheckWritten(ReadOnlySpan<int> written, int length)
    {
        if (written.Length != length)
        {
            throw new InputException(
                $"an element of {Name} is written as {length} number{(length == 1 ? "" : "s")}, not {written.Length}");
        }
    }

    private protected static int Residue(int value, int modulus) => (int)((((long)value % modulus) + modulus) % modulus);

    private int[] Tabulate(Func<int, int> map)
    {
        var images = new int[Order];
        for (int g = 0; g < images.Length; g++)
            images[g] = map(g);
        return images;
    }
}
