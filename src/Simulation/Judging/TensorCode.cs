namespace ActorDecoder.Simulation;

/// <summary>The stabilizers of one vertex, and a search for the one nearest to a view, by information sets.</summary>
internal sealed class TensorCode
{
    private const int InformationSets = 16;

    // Each set is a basis of the stabilizers in which every codeword has a square that no other has.
    private readonly (int Square, UInt128 Codeword)[][] sets;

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
            // The view without the one stabilizer that agrees with it on the set's own squares.
            var rest = view;
            foreach (var (square, codeword) in sets[set])
                rest ^= Word.Has(view, square) ? codeword : 0;

            // That is the nearest if they differ only off the set. One more codeword allows for one difference on it.
            for (int i = -1; i < sets[set].Length && least > Radius; i++)
            {
                var tried = i < 0 ? rest : rest ^ sets[set][i].Codeword;
                if (Word.Weight(tried) < least)
                    (best, least) = (tried, Word.Weight(tried));
            }
        }
        return view ^ best;
    }

    // Gaussian elimination, with each codeword's pivot the first of its squares in the given order.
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
