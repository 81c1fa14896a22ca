using System.Collections.Concurrent;
using System.Runtime.CompilerServices;

namespace ActorDecoder.Decoding;

/// <summary>The read-only tables of one class of vertices.</summary>
internal sealed class SoftView
{
    /// <summary>A bit that no coset has, since a local syndrome is shorter.</summary>
    private const int NoBit = 31;

    private static readonly ConditionalWeakTable<LocalStructure, ConcurrentDictionary<(VertexClass, bool, int), SoftView>> Known = [];

    private SoftView(LocalStructure local, VertexClass c, bool isJoint, int lanes)
    {
        (Class, IsJoint, Lanes) = (c, isJoint, lanes);
        Kernel = new(() => SoftKernel.Create(this));
        Errors = c.Checks(ErrorType.X) ? ErrorType.X : ErrorType.Z;
        var view = local.View(Errors, c);
        Trellis = new ViewTrellis(view, lanes * sizeof(float));
        // The weights of all views then sum to about 2^120: nothing overflows, and unlikely cosets stay clear of zero.
        PairWeight = BitConverter.Int32BitsToSingle(BitConverter.SingleToInt32Bits(1) + (((120 << 23) / view.Squares) - (1 << 20)));

        List<int> pivots = [];
        for (int s = 0; s < view.Squares; s++)
        {
            if (SmallSpace.Echelon(pivots.Append(s).Select(pivot => view.SquareSyndromes[pivot])).Length > pivots.Count)
                pivots.Add(s);
        }
        uint[] inverse = SmallSpace.RightInverse([.. pivots.Select(pivot => view.SquareSyndromes[pivot])], view.SyndromeBits);
        CosetOfCheck = [.. Enumerable.Range(0, view.SyndromeBits).Select(check => (int)SmallSpace.Apply(inverse, 1u << check))];
        var salts = new SeededRandom(0);
        SquareTable = [.. view.SquareSyndromes.Select((syndrome, s) => new Square(
            (int)SmallSpace.Apply(inverse, syndrome), pivots.Contains(s) ? pivots.IndexOf(s) : NoBit,
            (int)salts.Next() | 1, (int)salts.Next() | 1))];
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

    /// <summary>For each bit of a local syndrome, the word on the pivot squares that has it. Such a word names a coset.</summary>
    public int[] CosetOfCheck { get; }

    public Square[] SquareTable { get; }

    /// <summary>The calling thread's kernel.</summary>
    public PerThread<SoftKernel> Kernel { get; }

    public static SoftView Of(LocalStructure local, VertexClass c, bool isJoint, int lanes) =>
        Known.GetOrCreateValue(local).GetOrAdd((c, isJoint, lanes), _ => new(local, c, isJoint, lanes));

    /// <summary>A square's coset, its bit in the name of a coset, and the odd factors that draw its numbers from a seed.</summary>
    internal readonly record struct Square(int Coset, int CosetBit, int MemorySalt, int JitterSalt);
}
