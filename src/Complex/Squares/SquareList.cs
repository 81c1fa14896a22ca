using System.Runtime.CompilerServices;

namespace ActorDecoder.Complex;

/// <summary>A square, named by one of its corners and its bit in the views.</summary>
internal record struct SquareAt(int G, int Square);

/// <summary>
/// Collects squares, to walk to their other corners all at once. An expander's neighbours are scattered over tables
/// larger than the cache, and the processor waits for many of them at a time only in a loop without branches.
/// </summary>
internal sealed class SquareList(SquareComplex complex)
{
    /// <summary>The most views between two calls of <see cref="Take"/>.</summary>
    public const int Views = 512;

    private readonly SquareAt[] squares = new SquareAt[(Math.Min(Views, complex.Size) * complex.DegreeA * complex.DegreeB) + 2];
    private int count;

    /// <summary>Adds the squares of a word on the view of vertex g.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add<T>(int g, T word) where T : unmanaged, IBinaryInteger<T>
    {
        // Most words have at most two squares. Writing two in any case spares a branch that would often be mispredicted.
        var (list, end) = (squares, count);
        count = end + Word.Weight(word);
        list[end++] = new(g, Word.Lowest(word));
        word &= word - T.One;
        list[end++] = new(g, Word.Lowest(word));
        foreach (int square in Word.Support(word & (word - T.One)))
            list[end++] = new(g, square);
    }

    /// <summary>
    /// Empties the list, and gives its squares by their corners in class <paramref name="to"/>, until the next is added.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<SquareAt> Take(VertexClass from, VertexClass to)
    {
        var taken = squares.AsSpan(0, count);
        count = 0;
        complex.Walk(from, taken, to);
        return taken;
    }
}
