namespace ActorDecoder.Complex;

/// <summary>
/// Draws a local code with the generator matrix [I | P], a row at a time, redrawing any row that makes a light codeword.
/// That reaches codes near the best known, which drawing whole matrices never would. A seed must give the same code for ever.
/// </summary>
internal sealed class RandomLocalCode(int length, int dimension, long seed)
{
    private const int TriesPerRow = 256;
    private SeededRandom random = new((ulong)seed);
    private long work;

    public LocalCode Find(int distance, int dualDistance)
    {
        CheckPossible(dimension, distance, "code");
        CheckPossible(length - dimension, dualDistance, "dual code");
        while (work < Limits.LocalCodeSearchSteps)
        {
            if (DrawRows(distance) is not { } rows || !HasDistance(Transposed(rows), dualDistance))
                continue;
            int[] place = [.. Enumerable.Range(0, length)];
            random.Shuffle(place.AsSpan());
            return new LocalCode(length, rows.Select((row, i) => Moved((uint)((ulong)row << dimension) | (1u << i), place)));
        }
        throw new InputException(
            $"found no [{length},{dimension}] code of distance at least {distance} and dual distance at least "
            + $"{dualDistance}; there may be none, so ask for less or give its generator");
    }

    private void CheckPossible(int size, int distance, string what)
    {
        long griesmer = Enumerable.Range(0, size).Sum(i => (distance + (1L << i) - 1) >> i);
        if (griesmer > length)
        {
            throw new InputException(
                $"no [{length},{size}] {what} has distance {distance}: that takes a length of at least {griesmer}; "
                + "ask for a smaller distance");
        }
    }

    private uint[]? DrawRows(int distance)
    {
        var rows = new uint[dimension];
        work += length * length;
        for (int i = 0; i < dimension; i++)
        {
            int tries = 0;
            do
            {
                if (tries++ == TriesPerRow || work > Limits.LocalCodeSearchSteps)
                    return null;
                rows[i] = (uint)random.Next() & Word.Ones<uint>(length - dimension);
            }
            while (!StaysHeavy(rows[i], rows.AsSpan(0, i), distance - 1));
        }
        return rows;
    }

    private bool HasDistance(uint[] rows, int distance) =>
        Enumerable.Range(0, rows.Length).All(i => StaysHeavy(rows[i], rows.AsSpan(0, i), distance - 1));

    // Whether the sum, and the sum plus any of the rows, has the weight needed. Each row added brings one bit of I.
    private bool StaysHeavy(uint sum, ReadOnlySpan<uint> rows, int needed)
    {
        work++;
        if (Word.Weight(sum) < needed)
            return false;
        for (int i = 0; i < rows.Length && needed > 1; i++)
        {
            if (!StaysHeavy(sum ^ rows[i], rows[..i], needed - 1))
                return false;
        }
        return true;
    }

    // The dual code has the generator matrix [Pᵀ | I].
    private uint[] Transposed(uint[] rows) =>
        [.. Enumerable.Range(0, length - dimension).Select(bit => SmallSpace.Apply(rows, 1u << bit))];

    private static uint Moved(uint codeword, int[] place)
    {
        uint moved = 0;
        foreach (int bit in Word.Support(codeword))
            moved |= 1u << place[bit];
        return moved;
    }
}
