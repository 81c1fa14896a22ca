namespace ActorDecoder.Core;

/// <summary>Linear algebra over GF(2) on vectors of at most 32 bits, as local codes have them.</summary>
internal static class SmallSpace
{
    /// <summary>
    /// The reduced echelon basis of the span: each vector's lowest bit is set in no other. Ascending by that bit.
    /// </summary>
    public static uint[] Echelon(IEnumerable<uint> vectors)
    {
        List<uint> basis = [];
        foreach (uint vector in vectors)
        {
            uint rest = Reduce(basis, vector);
            if (rest == 0)
                continue;
            for (int i = 0; i < basis.Count; i++)
            {
                if (Word.Has(basis[i], Word.Lowest(rest)))
                    basis[i] ^= rest;
            }
            basis.Add(rest);
        }
        return [.. basis.OrderBy(Word.Lowest)];
    }

    /// <summary>
    /// What is left of a vector after cancelling the pivots of an <see cref="Echelon"/> basis: 0 within the span.
    /// </summary>
    public static uint Reduce(IReadOnlyList<uint> echelon, uint vector)
    {
        for (int i = 0; i < echelon.Count; i++)
        {
            if (Word.Has(vector, Word.Lowest(echelon[i])))
                vector ^= echelon[i];
        }
        return vector;
    }

    /// <summary>A basis of the vectors of <paramref name="length"/> bits orthogonal to an <see cref="Echelon"/> basis.</summary>
    public static IEnumerable<uint> Orthogonal(uint[] echelon, int length)
    {
        // One vector for each coordinate that is no pivot: that coordinate, and the pivot of each row that has it.
        foreach (int free in Enumerable.Range(0, length).Except(echelon.Select(Word.Lowest)))
        {
            uint vector = 1u << free;
            foreach (uint row in echelon.Where(row => Word.Has(row, free)))
                vector |= 1u << Word.Lowest(row);
            yield return vector;
        }
    }

    /// <summary>For independent <paramref name="rows"/>, vectors u with ⟨rows[i], u[j]⟩ = 1 exactly when i = j.</summary>
    public static uint[] RightInverse(uint[] rows, int length)
    {
        var inverse = new uint[rows.Length];
        for (int i = 0; i < rows.Length; i++)
        {
            uint[] others = Echelon([.. rows[..i], .. rows[(i + 1)..]]);
            inverse[i] = Orthogonal(others, length).First(u => Dot(u, rows[i]));
        }
        return inverse;
    }

    public static bool Dot(uint left, uint right) => (BitOperations.PopCount(left & right) & 1) != 0;

    /// <summary>The inner products of <paramref name="vector"/> with each of <paramref name="rows"/>, as bits.</summary>
    public static uint Apply(ReadOnlySpan<uint> rows, uint vector)
    {
        uint image = 0;
        for (int i = 0; i < rows.Length; i++)
            image |= (uint)(BitOperations.PopCount(rows[i] & vector) & 1) << i;
        return image;
    }
}
