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
        var squares = from a in Enumerable.Range(0, degreeA) from b in Enumerable.Range(0, degreeB) select (A: 1u << a, B: 1u << b);
        if (c.Checks(ErrorType.X))
        {
            uint[] killsG = local.B(c).Dual.Basis, undoesG = SmallSpace.RightInverse(g, degreeB);
            var checks = from r in Enumerable.Range(0, h.Length) from b in Enumerable.Range(0, degreeB) select (R: 1u << r, B: 1u << b);
            syndromeOfCheck = [.. checks.Select(check => Product(check.R, SmallSpace.Apply(killsG, check.B), killsG.Length))];
            blockOfCheck = [.. checks.Select(check => Product(check.R, SmallSpace.Apply(undoesG, check.B), g.Length))];
            blockOfSquare = [.. squares.Select(square => Product(SmallSpace.Apply(h, square.A), SmallSpace.Apply(undoesG, square.B), g.Length))];
        }
        else
        {
            uint[] killsH = local.A(c).Basis, undoesH = SmallSpace.RightInverse(h, degreeA);
            var checks = from a in Enumerable.Range(0, degreeA) from s in Enumerable.Range(0, g.Length) select (A: 1u << a, S: 1u << s);
            syndromeOfCheck = [.. checks.Select(check => Product(SmallSpace.Apply(killsH, check.A), check.S, g.Length))];
            blockOfCheck = [.. checks.Select(check => Product(SmallSpace.Apply(undoesH, check.A), check.S, g.Length))];
            blockOfSquare = [.. squares.Select(square => Product(SmallSpace.Apply(undoesH, square.A), SmallSpace.Apply(g, square.B), g.Length))];
        }
    }

    /// <summary>One rule for each class, for the type of error that it checks.</summary>
    public static BlockRule<T>[] ForClasses(LocalStructure local) => [.. VertexClasses.All.ToArray().Select(c => new BlockRule<T>(local, c))];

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

    private static T Product(uint column, uint row, int width)
    {
        T matrix = T.Zero;
        foreach (int i in Word.Support(column))
            matrix |= T.CreateTruncating(row) << (i * width);
        return matrix;
    }
}
