using System.Runtime.CompilerServices;

namespace ActorDecoder.Decoding;

/// <summary>The start of Algorithm 1 over arrays: each checking vertex takes ε_v, and Z is their sum.</summary>
internal sealed class Preprocessing<T>(CodeLayout code, ErrorType errors, VertexRule<T>[] rules)
    where T : unmanaged, IBinaryInteger<T>
{
    private readonly (int G, uint Syndrome)[] found = new (int, uint)[SquareList.Views + 1];
    private readonly SquareList estimates = new(code.Complex);

    /// <summary>Adds Z, as V00 sees it, to <paramref name="mismatch"/>, and the output class's ε_v to the correction.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Run(ReadOnlySpan<ulong> syndrome, SparseSum<T> mismatch, Span<ulong> correction)
    {
        var complex = code.Complex;
        int squares = code.Local.Squares;
        foreach (var c in errors.CheckingClasses())
        {
            var rule = rules[(int)c];
            bool isOutput = c == errors.OutputClass();
            for (int first = 0; first < complex.Size; first += SquareList.Views)
            {
                foreach (var (g, local) in Unsatisfied(syndrome, c, first, Math.Min(first + SquareList.Views, complex.Size)))
                    estimates.Add(g, rule.Estimate(local));
                foreach (var (g, square) in estimates.Take(c, VertexClass.V00))
                {
                    mismatch.Add(g, T.One << square);
                    if (isOutput)
                        Bits.Flip(correction, (g * squares) + square);
                }
            }
        }
    }

    // Listed without a branch, which would be mispredicted at a third of the vertices.
    private Span<(int G, uint Syndrome)> Unsatisfied(ReadOnlySpan<ulong> syndrome, VertexClass c, int first, int end)
    {
        var list = found;
        int count = 0, bits = code.CheckBits(c);
        uint mask = Word.Ones<uint>(bits);
        for (int g = first, offset = code.FirstCheck(c, first); g < end; g++, offset += bits)
        {
            uint local = (uint)Bits.Read(syndrome, offset) & mask;
            list[count] = (g, local);
            count += Word.OneIfSet(local);
        }
        return list.AsSpan(0, count);
    }
}
