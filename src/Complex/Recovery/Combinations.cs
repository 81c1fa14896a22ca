namespace ActorDecoder.Complex;

/// <summary>The span of up to 32 vectors, which tells which of them sum to a given one.</summary>
internal sealed class Combinations<T> where T : unmanaged, IBinaryInteger<T>
{
    private readonly T[] vectors = new T[32];
    private readonly uint[] meanings = new uint[32];

    public int Rank { get; private set; }

    /// <summary>Forgets all but the first <paramref name="rank"/> independent vectors.</summary>
    public void Truncate(int rank) => Rank = rank;

    /// <summary>Adds a vector that stands for the bits of <paramref name="meaning"/>, and tells whether the span grew.</summary>
    public bool Add(T vector, uint meaning)
    {
        Reduce(ref vector, ref meaning);
        if (vector == T.Zero)
            return false;
        (vectors[Rank], meanings[Rank]) = (vector, meaning);
        Rank++;
        return true;
    }

    /// <summary>The sum of the meanings of the vectors that sum to this one, or null if it is outside the span.</summary>
    public uint? Express(T vector)
    {
        uint meaning = 0;
        Reduce(ref vector, ref meaning);
        return vector == T.Zero ? meaning : null;
    }

    private void Reduce(ref T vector, ref uint meaning)
    {
        for (int i = 0; i < Rank; i++)
        {
            T pivot = vectors[i] & -vectors[i];
            if ((vector & pivot) == T.Zero)
                continue;
            vector ^= vectors[i];
            meaning ^= meanings[i];
        }
    }
}
