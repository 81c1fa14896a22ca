using System.Runtime.CompilerServices;

namespace ActorDecoder.Complex;

/// <summary>
/// Computes syndromes in the decoders' order. A Tanner code needs no matrix for that, since a square has just two checking
/// corners. Any other code keeps the checks of each qubit.
/// </summary>
internal sealed class SyndromeMap
{
    // Exactly one of these two is set.
    private readonly SquareComplex? complex;
    private readonly SparseMatrix? checksOfQubit;

    // The two checking classes of a Tanner code: each square's local syndrome there, and the bits of a vertex.
    private readonly VertexClass first, second;
    private readonly uint[] firstSyndromes = [], secondSyndromes = [];
    private readonly int firstBits, secondBits, secondStart;

    public SyndromeMap(CssCode code, ErrorType errors)
    {
        if (code is not CodeLayout { Local.Construction: Construction.Tanner } layout)
        {
            checksOfQubit = code.CheckMatrix(errors).Transpose();
            return;
        }
        complex = layout.Complex;
        first = errors.CheckingClasses()[0];
        second = errors.CheckingClasses()[1];
        firstSyndromes = layout.Local.View(errors, first).SquareSyndromes;
        secondSyndromes = layout.Local.View(errors, second).SquareSyndromes;
        firstBits = layout.CheckBits(first);
        secondBits = layout.CheckBits(second);
        secondStart = layout.FirstCheck(second, 0);
    }

    /// <summary>Adds the syndrome of one qubit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int qubit, Span<ulong> syndrome)
    {
        if (complex is null)
        {
            foreach (int check in checksOfQubit![qubit])
                Bits.Flip(syndrome, check);
            return;
        }
        var (g, square) = complex.Locate(qubit);
        int firstCorner = complex.Corner(VertexClass.V00, g, square, first);
        int secondCorner = complex.Corner(VertexClass.V00, g, square, second);
        Bits.AddField<ulong>(syndrome, firstCorner * firstBits, firstSyndromes[square]);
        Bits.AddField<ulong>(syndrome, secondStart + (secondCorner * secondBits), secondSyndromes[square]);
    }

    /// <summary>Adds the syndrome of a few hundred qubits, faster than one by one: see <see cref="SquareList"/>.</summary>
    public void Add(ReadOnlySpan<int> qubits, Span<ulong> syndrome)
    {
        if (complex is null)
        {
            foreach (int qubit in qubits)
                Add(qubit, syndrome);
            return;
        }
        Span<SquareAt> atFirst = stackalloc SquareAt[qubits.Length], atSecond = stackalloc SquareAt[qubits.Length];
        for (int i = 0; i < qubits.Length; i++)
            (atFirst[i].G, atFirst[i].Square) = complex.Locate(qubits[i]);
        atFirst.CopyTo(atSecond);
        complex.Walk(VertexClass.V00, atFirst, first);
        complex.Walk(VertexClass.V00, atSecond, second);
        foreach (var (g, square) in atFirst)
            Bits.AddField<ulong>(syndrome, g * firstBits, firstSyndromes[square]);
        foreach (var (g, square) in atSecond)
            Bits.AddField<ulong>(syndrome, secondStart + (g * secondBits), secondSyndromes[square]);
    }

    /// <summary>Adds the syndrome of a vector over all qubits.</summary>
    public void Add(ReadOnlySpan<ulong> error, Span<ulong> syndrome)
    {
        foreach (int qubit in Bits.Support(error))
            Add(qubit, syndrome);
    }
}
