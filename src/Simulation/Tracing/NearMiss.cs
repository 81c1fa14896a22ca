namespace ActorDecoder.Simulation;

/// <summary>Finds the codeword that shows best why a vertex has no flip.</summary>
internal static class NearMiss
{
    /// <summary>
    /// The non-zero codeword that lowers |z| most, if any lowers it. If none does, one that raises it little: z plus
    /// a square plus the lightest word that makes up the syndrome. Zero only if there is no such word.
    /// </summary>
    public static UInt128 Find(ViewCode code, UInt128 z)
    {
        var cosets = CosetTable<UInt128>.Of(code);
        uint syndrome = cosets.Syndrome(z);
        return Enumerable.Range(0, code.Squares)
            .Select(square => (UInt128.One << square) ^ cosets.Lightest(syndrome ^ code.SquareSyndromes[square]))
            .Prepend(cosets.Lightest(syndrome))
            .Where(rest => rest != z)
            .OrderBy(Word.Weight).ThenBy(rest => Word.Weight(rest ^ z))
            .Select(rest => rest ^ z)
            .FirstOrDefault();
    }
}
