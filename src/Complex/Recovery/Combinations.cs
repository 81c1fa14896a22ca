namespace ActorDecoder.Complex;

/// <summary>The span of up to 32 numbered words, which tells which of them sum to a given word.</summary>
internal sealed class Combinations<T> where T : unmanaged, IBinaryInteger<T>
{
    private readonly T[] words = new T[32];
    private readonly uint[] terms = new uint[32];

    public int Rank { get; private set; }

    /// <summary>Forgets all but the first <paramref name="rank"/> independent words.</summary>
    public void Truncate(int rank) => Rank = rank;

    /// <summary>Adds a word that stands for the bits of <paramref name="meaning"/>, and tells whether the span grew.</summary>
    public bool Add(T word, uint meaning)
    {
        Reduce(ref word, ref meaning);
        if (word == T.Zero)
            return false;
        (words[Rank], terms[Rank]) = (word, meaning);
        Rank++;
        return true;
    }

    /// <summary>The sum of the meanings of the words that sum to this one, or null if it is outside the span.</summary>
    public uint? Express(T word)
    {
        uint meaning = 0;
        Reduce(ref word, ref meaning);
        return word == T.Zero ? meaning : null;
    }

    private void Reduce(ref T word, ref uint meaning)
    {
        for (int i = 0; i < Rank; i++)
        {
            if ((word & words[i] & -words[i]) == T.Zero)
                continue;
            word ^= words[i];
            meaning ^= terms[i];
        }
    }
}
