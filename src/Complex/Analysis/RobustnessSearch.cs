namespace ActorDecoder.Complex;

/// <summary>
/// Finds κ by listing the codewords of a dual tensor code in order of weight. No split costs more than
/// <see cref="SplitCost{T}.Ceiling"/>, so only a codeword lighter than κ times that can lower κ, and the list soon ends.
/// </summary>
internal sealed class RobustnessSearch<T>(ViewCode view, long steps) where T : unmanaged, IBinaryInteger<T>
{
    private const int PruningBits = 16;
    private readonly SplitCost<T> splits = new(view);
    private readonly uint[] syndromes = view.SquareSyndromes;
    private readonly uint pruningMask = Word.Ones<uint>(Math.Min(view.SyndromeBits, PruningBits));
    private byte[][] fewest = [];
    private Robustness worst = new(1, 1, Exact: false);
    private long visited;

    private bool Spent => visited + splits.Steps > steps;

    public Robustness Run()
    {
        // Single lines give a bound even where the steps run out before the lightest codeword is reached.
        foreach (uint column in view.Columns.Basis.Take(1))
            Consider(T.CreateTruncating(view.Product(column, 1)));
        foreach (uint row in view.Rows.Basis.Take(1))
            Consider(T.CreateTruncating(row));

        fewest = FewestSquares();
        for (int weight = 1; weight * worst.Cost < worst.Weight * splits.Ceiling && !Spent; weight++)
            Extend(T.Zero, syndrome: 0, first: 0, weight);
        return worst with { Exact = !Spent };
    }

    /// <summary>Considers every codeword that adds <paramref name="missing"/> squares from <paramref name="first"/> on.</summary>
    private void Extend(T squares, uint syndrome, int first, int missing)
    {
        if (Spent)
            return;
        for (int square = first; square < syndromes.Length && fewest[square][syndrome & pruningMask] <= missing; square++)
        {
            visited++;
            uint next = syndrome ^ syndromes[square];
            if (missing == 1 && next == 0)
                Consider(squares | (T.One << square));
            else if (missing > 1 && fewest[square + 1][next & pruningMask] < missing)
                Extend(squares | (T.One << square), next, square + 1, missing - 1);
        }
    }

    private void Consider(T squares)
    {
        // Up to this cost the codeword is no worse than the worst so far.
        int weight = Word.Weight(squares), harmless = weight * worst.Cost / worst.Weight;
        if (splits.LeastAbove(squares, harmless) is { } cost)
            worst = new(weight, cost, Exact: false);
    }

    // Entry [i][s] is the fewest squares from i on whose syndrome starts with the bits s. It prunes every dead end.
    private byte[][] FewestSquares()
    {
        var table = new byte[syndromes.Length + 1][];
        table[^1] = new byte[pruningMask + 1];
        table[^1].AsSpan(1).Fill(byte.MaxValue);
        for (int square = syndromes.Length - 1; square >= 0; square--)
        {
            byte[] later = table[square + 1], here = table[square] = new byte[later.Length];
            for (uint s = 0; s < here.Length; s++)
                here[s] = (byte)Math.Min(later[s], later[(s ^ syndromes[square]) & pruningMask] + 1);
        }
        return table;
    }
}
