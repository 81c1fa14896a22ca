using System.Runtime.CompilerServices;

namespace ActorDecoder.Decoding;

/// <summary>
/// The exact local search of Algorithms 2 and 3: the heaviest x in the view's code with |z| − |z + x| ≥ (1 − ε)|x|,
/// and among equals the smallest mask. That condition says that at most ε|x|/2 squares of x lie outside z.
/// It never lists the code: it picks x's squares from the top down, and the coset table ends hopeless branches.
/// </summary>
internal sealed class HeaviestFlip<T>(ViewCode code, double epsilon) where T : unmanaged, IBinaryInteger<T>
{
    private const int DeadEndBits = 16;

    private readonly CosetTable<T> cosets = CosetTable<T>.Of(code);
    private readonly uint[] squareSyndromes = code.SquareSyndromes;
    private readonly int[] mostOutside =
        [.. Enumerable.Range(0, code.Squares + 1).Select(weight => MostOutside(weight, epsilon))];
    private readonly bool onlyEvenWeights =
        code.Columns.Echelon.Concat(code.Rows.Echelon).All(codeword => Word.Weight(codeword) % 2 == 0);

    // Of z's squares below each position: how many there are, and their syndrome.
    private readonly int[] insideBelow = new int[code.Squares + 1];
    private readonly uint[] syndromeBelow = new uint[code.Squares + 1];

    // Branches known to fail for this z. Without them a code with much structure could take exponential time.
    private (ulong Search, ulong Branch)[]? deadEnds;
    private ulong search;
    private T z;

    /// <summary>Whether x gains enough on the mismatch.</summary>
    public bool Qualifies(T mismatch, T x) => x != T.Zero && Word.Weight(x & ~mismatch) <= mostOutside[Word.Weight(x)];

    /// <summary>The flip for a local mismatch, or zero if there is none.</summary>
    public T Find(T mismatch)
    {
        (z, search) = (mismatch, search + 1);
        int squares = squareSyndromes.Length;
        for (int square = 0; square < squares; square++)
        {
            int inside = Word.Has(z, square) ? 1 : 0;
            insideBelow[square + 1] = insideBelow[square] + inside;
            syndromeBelow[square + 1] = syndromeBelow[square] ^ (squareSyndromes[square] & (uint)-inside);
        }
        for (int weight = Math.Min(squares, 2 * insideBelow[squares]); weight > 0; weight--)
        {
            if ((onlyEvenWeights && weight % 2 == 1) || !IsHopeful(squares, 0, weight, mostOutside[weight]))
                continue;
            T x = Pick(squares, 0, weight, mostOutside[weight]);
            if (x != T.Zero)
                return x;
        }
        return T.Zero;
    }

    // The gain must also be at least 1, or a rounded ε could let a shot flip for ever.
    private static int MostOutside(int weight, double epsilon) =>
        Math.Min((int)((epsilon * weight / 2) + 1e-9), (weight - 1) / 2);

    // The smallest set of `weight` squares below `limit` with this syndrome and at most `spare` of them outside z, or zero.
    private T Pick(int limit, uint syndrome, int weight, int spare)
    {
        ulong branch = ((ulong)syndrome << 24) | (uint)((limit << 16) | (weight << 8) | spare);
        int bucket = (int)(SeededRandom.Mix(branch) >> (64 - DeadEndBits));

        // A branch with little freedom is quicker to search again than to look up.
        bool costly = spare >= 2 || insideBelow[limit] + spare - weight >= 3;
        if (costly && (deadEnds ??= new (ulong, ulong)[1 << DeadEndBits])[bucket] == (search, branch))
            return T.Zero;

        // Lower squares than this leave too few of z's below them to make up the weight.
        int lowest = limit;
        while (lowest > 0 && insideBelow[lowest] + spare >= weight)
            lowest--;
        T allowed = spare > 0 ? T.AllBitsSet : z;
        foreach (int top in Word.Support(allowed & Word.Ones<T>(limit) & ~Word.Ones<T>(lowest)))
        {
            uint rest = syndrome ^ squareSyndromes[top];
            int left = spare - 1 + insideBelow[top + 1] - insideBelow[top];
            if (!IsHopeful(top, rest, weight - 1, left))
                continue;
            T lower = weight == 1 ? T.Zero : Pick(top, rest, weight - 1, left);
            if (weight == 1 || lower != T.Zero)
                return lower | (T.One << top);
        }
        if (costly)
            deadEnds![bucket] = (search, branch);
        return T.Zero;
    }

    // Both the rest of x and the rest of z + x must be light enough for their syndromes.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsHopeful(int limit, uint syndrome, int weight, int spare)
    {
        int inside = insideBelow[limit], outside = Math.Min(Math.Min(spare, weight), limit - inside);
        return weight <= inside + outside
            && cosets.MayReach(syndrome ^ syndromeBelow[limit], inside - weight + (2 * outside), limit)
            && cosets.MayReach(syndrome, weight, limit);
    }
}
