using System.Runtime.CompilerServices;

namespace ActorDecoder.Complex;

/// <summary>Computes syndromes in the layout's order. A Tanner code needs no matrix for that: a square has two checking corners.</summary>
internal sealed class SyndromeMap
{
    private readonly SquareComplex complex;
    private readonly SparseMatrix? checksOfQubit;
    private readonly VertexClass first, second;
    private readonly uint[] firstSyndromes, secondSyndromes;
    private readonly int firstBits, secondBits, secondStart;

    public SyndromeMap(CodeLayout code, ErrorType errors)
    {
        complex = code.Complex;
        checksOfQubit = code.Local.Construction == Construction.Tanner ? null : code.CheckMatrix(errors).Transpose();
        (first, second) = (errors.CheckingClasses()[0], errors.CheckingClasses()[1]);
        firstSyndromes = code.Local.View(errors, first).SquareSyndromes;
        secondSyndromes = code.Local.View(errors, second).SquareSyndromes;
        (firstBits, secondBits, secondStart) = (code.CheckBits(first), code.CheckBits(second), code.FirstCheck(second, 0));
    }

    /// <summary>Adds the syndrome of one qubit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int qubit, Span<ulong> syndrome)
    {
        if (checksOfQubit is not null)
        {
            foreach (int check in checksOfQubit[qubit])
                Bits.Flip(syndrome, check);
            return;
        }
        var (g, square) = complex.Locate(qubit);
        Bits.AddField<ulong>(syndrome, complex.Corner(VertexClass.V00, g, square, first) * firstBits, firstSyndromes[square]);
        Bits.AddField<ulong>(syndrome, secondStart + (complex.Corner(VertexClass.V00, g, square, second) * secondBits), secondSyndromes[square]);
    }

    /// <summary>Adds the syndrome of a few hundred qubits, faster than one by one: see <see cref="SquareList"/>.</summary>
    public void Add(ReadOnlySpan<int> qubits, Span<ulong> syndrome)
    {
        if (checksOfQubit is not null)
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
