namespace ActorDecoder.Complex;

/// <summary>
/// Finds κ by listing the words of a dual tensor code in order of weight. No split costs more than
/// <see cref="SplitCost{T}.Ceiling"/>, so only a word lighter than κ times that can lower κ, and the list soon ends.
/// </summary>
internal sealed class RobustnessSearch<T>(ViewCode view, long steps) where T : unmanaged, IBinaryInteger<T>
{
    private const int GuideBits = 16;
    private readonly SplitCost<T> splits = new(view);
    private readonly uint[] syndromes = view.SquareSyndromes;
    private readonly uint guideMask = Word.Ones<uint>(Math.Min(view.SyndromeBits, GuideBits));
    private byte[][] fewest = [];
    private Robustness worst = new(1, 1, Exact: false);
    private long visited;

    private bool Spent => visited + splits.Steps > steps;

    public Robustness Run()
    {
        // Single lines give a bound even where the steps run out before the lightest word is reached.
        foreach (uint column in view.Columns.Basis.Take(1))
            Judge(T.CreateTruncating(view.Product(column, 1)));
        foreach (uint row in view.Rows.Basis.Take(1))
            Judge(T.CreateTruncating(row));

        fewest = FewestSquares();
        for (int weight = 1; weight * worst.Cost < worst.Weight * splits.Ceiling && !Spent; weight++)
            Extend(T.Zero, syndrome: 0, first: 0, weight);
        return worst with { Exact = !Spent };
    }

    private void Extend(T word, uint syndrome, int first, int missing)
    {
        if (Spent)
            return;
        for (int square = first; square < syndromes.Length && fewest[square][syndrome & guideMask] <= missing; square++)
        {
            visited++;
            uint next = syndrome ^ syndromes[square];
            if (missing == 1 && next == 0)
                Judge(word | (T.One << square));
            else if (missing > 1 && fewest[square + 1][next & guideMask] < missing)
                Extend(word | (T.One << square), next, square + 1, missing - 1);
        }
    }

    private void Judge(T word)
    {
        int weight = Word.Weight(word), harmless = weight * worst.Cost / worst.Weight;
        if (splits.LeastAbove(word, harmless) is { } cost)
            worst = new(weight, cost, Exact: false);
    }

    // Entry [i][s] is the fewest squares from i on whose syndrome starts with the bits s. It prunes every dead end.
    private byte[][] FewestSquares()
    {
        var table = new byte[syndromes.Length + 1][];
        table[^1] = new byte[guideMask + 1];
        table[^1].AsSpan(1).Fill(byte.MaxValue);
        for (int square = syndromes.Length - 1; square >= 0; square--)
        {
            byte[] later = table[square + 1], here = table[square] = new byte[later.Length];
            for (uint s = 0; s < here.Length; s++)
                here[s] = (byte)Math.Min(later[s], later[(s ^ syndromes[square]) & guideMask] + 1);
        }
        return table;
    }
}
