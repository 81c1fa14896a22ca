using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace ActorDecoder.Decoding;

/// <summary>
/// The read-only tables of one class of vertices. The errors on a view that have one local syndrome form a coset of the local
/// code. Exactly one of them lies on the <i>pivots</i>, a fixed set of squares, and its bits on the pivots name the coset.
/// </summary>
internal sealed class ClassTables
{
    /// <summary>A bit that no coset has, since a local syndrome is shorter.</summary>
    private const int NoBit = 31;

    private static readonly ConditionalWeakTable<LocalStructure, ConcurrentDictionary<Key, ClassTables>> Known = [];

    private ClassTables(LocalStructure local, VertexClass c, bool isJoint, int lanes)
    {
        (Class, IsJoint, Lanes) = (c, isJoint, lanes);
        Errors = c.Checks(ErrorType.X) ? ErrorType.X : ErrorType.Z;
        var view = local.View(Errors, c);
        SyndromeOfSquare = [.. view.SquareSyndromes];
        Trellis = new ViewTrellis(view, lanes * sizeof(float));

        // A float's bits are nearly its logarithm, so this is a little under 2^(120 / squares). The weights of all errors on
        // the view then sum to about 2^120: nothing overflows, and unlikely cosets stay clear of zero.
        int exponent = ((120 << 23) / view.Squares) - (1 << 20);
        PairWeight = BitConverter.Int32BitsToSingle(BitConverter.SingleToInt32Bits(1) + exponent);

        var pivots = IndependentSquares(view);
        uint[] inverse = SmallSpace.RightInverse([.. pivots.Select(pivot => view.SquareSyndromes[pivot])], view.SyndromeBits);
        CosetOfCheck = [.. Enumerable.Range(0, view.SyndromeBits).Select(check => (int)SmallSpace.Apply(inverse, 1u << check))];
        SquareTable = new Square[view.Squares];
        for (int s = 0; s < view.Squares; s++)
        {
            SquareTable[s] = new(
                Coset: (int)SmallSpace.Apply(inverse, view.SquareSyndromes[s]),
                CosetBit: pivots.Contains(s) ? pivots.IndexOf(s) : NoBit);
        }
    }

    public VertexClass Class { get; }

    /// <summary>The errors that this class detects.</summary>
    public ErrorType Errors { get; }

    public bool IsJoint { get; }

    public int Lanes { get; }

    public int Squares => SquareTable.Length;

    public ViewTrellis Trellis { get; }

    /// <summary>What the weights of 0 and 1 at a square add up to.</summary>
    public float PairWeight { get; }

    /// <summary>The coset of each single bit of a local syndrome.</summary>
    public int[] CosetOfCheck { get; }

    public Square[] SquareTable { get; }

    public uint[] SyndromeOfSquare { get; }

    public static ClassTables Of(LocalStructure local, VertexClass c, bool isJoint, int lanes) =>
        Known.GetOrCreateValue(local).GetOrAdd(new(c, isJoint, lanes), _ => new(local, c, isJoint, lanes));

    /// <summary>The pivots: each square whose syndrome is no sum of those of the squares before it.</summary>
    private static List<int> IndependentSquares(ViewCode view)
    {
        List<int> pivots = [];
        for (int s = 0; s < view.Squares; s++)
        {
            if (SmallSpace.Echelon(pivots.Append(s).Select(pivot => view.SquareSyndromes[pivot])).Length > pivots.Count)
                pivots.Add(s);
        }
        return pivots;
    }

    /// <summary>The coset of an error on a square alone, and the square's bit in the name of a coset.</summary>
    internal readonly record struct Square(int Coset, int CosetBit);

    private readonly record struct Key(VertexClass Class, bool IsJoint, int Lanes);
}
