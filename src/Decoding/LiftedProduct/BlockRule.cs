namespace ActorDecoder.Decoding;

/// <summary>
/// The two local steps that reduce a lifted product code to its Tanner code, at one checking class. With h the parity
/// checks of a_j and g the generators of b_i, a vertex sees S = h·x + M·g for X errors and S = x·gᵀ + hᵀ·M for Z errors.
/// Both steps are linear, so each is a table of the images of single bits.
/// </summary>
internal sealed class BlockRule<T> where T : unmanaged, IBinaryInteger<T>
{
    private readonly T[] syndromeOfCheck, blockOfCheck, blockOfSquare;

    public BlockRule(LocalStructure local, VertexClass c)
    {
        uint[] h = local.A(c).Dual.Basis, g = local.B(c).Basis;
        int degreeA = local.DegreeA, degreeB = local.DegreeB;
        if (c.Checks(ErrorType.X))
        {
            // S has a row for each row of h. The dual of g cancels M·g in it, and a right inverse of g leaves M.
            uint[] dualOfG = local.B(c).Dual.Basis, inverseOfG = SmallSpace.RightInverse(g, degreeB);
            syndromeOfCheck = Images(Identity(h.Length), Columns(dualOfG, degreeB), dualOfG.Length);
            blockOfCheck = Images(Identity(h.Length), Columns(inverseOfG, degreeB), g.Length);
            blockOfSquare = Images(Columns(h, degreeA), Columns(inverseOfG, degreeB), g.Length);
        }
        else
        {
            // S has a column for each row of g. The dual of h cancels hᵀ·M in it, and a right inverse of h leaves M.
            uint[] dualOfH = local.A(c).Basis, inverseOfH = SmallSpace.RightInverse(h, degreeA);
            syndromeOfCheck = Images(Columns(dualOfH, degreeA), Identity(g.Length), g.Length);
            blockOfCheck = Images(Columns(inverseOfH, degreeA), Identity(g.Length), g.Length);
            blockOfSquare = Images(Columns(inverseOfH, degreeA), Columns(g, degreeB), g.Length);
        }
    }

    /// <summary>One rule for each class, for the type of error that it checks.</summary>
    public static BlockRule<T>[] ForClasses(LocalStructure local) =>
        [.. VertexClasses.All.ToArray().Select(c => new BlockRule<T>(local, c))];

    /// <summary>The first step: the Tanner code's local syndrome, which is S with the block's term cancelled.</summary>
    public uint TannerSyndrome(T checks) => uint.CreateTruncating(Image(syndromeOfCheck, checks));

    /// <summary>The last step: the block M̂ that explains what the correction x̂ on the view leaves of S.</summary>
    public T Block(T checks, T view) => Image(blockOfCheck, checks) ^ Image(blockOfSquare, view);

    private static T Image(T[] images, T word)
    {
        T image = T.Zero;
        foreach (int bit in Word.Support(word))
            image ^= images[bit];
        return image;
    }

    private static uint[] Identity(int size) => [.. Enumerable.Range(0, size).Select(i => 1u << i)];

    /// <summary>The columns of a matrix that is given by its rows.</summary>
    private static uint[] Columns(uint[] rows, int width) => [.. Identity(width).Select(unit => SmallSpace.Apply(rows, unit))];

    /// <summary>For the map X → L·X·Rᵀ, given by the columns of L and R, the image of each entry of X, row by row.</summary>
    private static T[] Images(uint[] left, uint[] right, int width) =>
        [.. left.SelectMany(column => right.Select(row => Product(column, row, width)))];

    private static T Product(uint column, uint row, int width)
    {
        T matrix = T.Zero;
        foreach (int i in Word.Support(column))
            matrix |= T.CreateTruncating(row) << (i * width);
        return matrix;
    }
}
