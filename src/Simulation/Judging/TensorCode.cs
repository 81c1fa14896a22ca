namespace ActorDecoder.Simulation;

/// <summary>The stabilizers of one vertex, and a search for the one nearest to a view, by information sets.</summary>
internal sealed class TensorCode
{
    private const int InformationSets = 16;

    // Each set is a basis in which every word has a square of its own.
    private readonly (int Square, UInt128 Word)[][] sets;

    /// <param name="checks">The view code whose checks are these stabilizers.</param>
    public TensorCode(ViewCode checks)
    {
        Radius = checks.Checks.Length == 0 ? checks.Squares : checks.Columns.Dual.Distance * checks.Rows.Dual.Distance / 2;
        var random = new SeededRandom(0);
        int[] squares = [.. Enumerable.Range(0, checks.Squares)];
        sets = new (int, UInt128)[InformationSets][];
        for (int set = 0; set < sets.Length; set++)
        {
            random.Shuffle<int>(squares);
            sets[set] = Systematic([.. checks.Checks], squares);
        }
    }

    /// <summary>Half the distance: no stabilizer lightens a view of this weight or less.</summary>
    public int Radius { get; }

    /// <summary>A stabilizer that makes the view lighter, as a rule the best one, or 0 if it finds none.</summary>
    public UInt128 Nearest(UInt128 view)
    {
        var best = view;
        int least = Word.Weight(view);
        for (int set = 0; set < sets.Length && least > Radius; set++)
        {
            var rest = view;
            foreach (var (square, word) in sets[set])
                rest ^= Word.Has(view, square) ? word : 0;

            // That is right if the view is clean on the set. One more word allows for one stray square on it.
            for (int i = -1; i < sets[set].Length && least > Radius; i++)
            {
                var tried = i < 0 ? rest : rest ^ sets[set][i].Word;
                if (Word.Weight(tried) < least)
                    (best, least) = (tried, Word.Weight(tried));
            }
        }
        return view ^ best;
    }

    private static (int, UInt128)[] Systematic(UInt128[] basis, int[] squares)
    {
        var own = new int[basis.Length];
        for (int i = 0; i < basis.Length; i++)
        {
            own[i] = squares.First(square => Word.Has(basis[i], square));
            for (int other = 0; other < basis.Length; other++)
                basis[other] ^= other != i && Word.Has(basis[other], own[i]) ? basis[i] : 0;
        }
        return [.. own.Zip(basis)];
    }
}
