namespace ActorDecoder.Decoding;

/// <summary>
/// Says how safe a solution is. Checks of rank r have 2^r syndromes, so all other errors that have this one are together about
/// as likely as 2^−r. The <i>margin</i> is the number of bits by which the solution is likelier than that. One with a wide margin
/// is hardly ever beaten, and one with none is no better than what a search finds by chance.
/// </summary>
internal sealed class Margin(CodeLayout code, ErrorTypes errors)
{
    private readonly int rankX = errors.Has(ErrorType.X) ? ReducedChecks.Of(code, ErrorType.X).Rank : 0;
    private readonly int rankZ = errors.Has(ErrorType.Z) ? ReducedChecks.Of(code, ErrorType.Z).Rank : 0;

    // Under the uniform prior, the surprise of no error, of X, of Z and of both.
    private Surprise[]? uniform;

    /// <summary>One type of error may be right and the other wrong, so each must also have a margin given the other.</summary>
    public int Of(Candidate solution, SquarePriors priors)
    {
        var bits = Measure(solution, priors);
        if (errors != ErrorTypes.Both)
            return (int)(errors == ErrorTypes.X ? rankX - bits.XGivenZ : rankZ - bits.ZGivenX);
        return (int)Math.Min(rankX + rankZ - bits.Both, Math.Min(rankX - bits.XGivenZ, rankZ - bits.ZGivenX));
    }

    /// <summary>The surprise of one square's error, where X, Z and both have the costs of a prior.</summary>
    private static Surprise OfSquare(uint prior, bool x, bool z)
    {
        float Odds(bool hasX, bool hasZ) =>
            LaneMath.Exp2(Lanes1.Float(-Prior.Cost(prior, hasX, hasZ) / (float)Prior.StepsPerBit)).Value;
        float own = Odds(x, z), otherX = Odds(!x, z), otherZ = Odds(x, !z), otherBoth = Odds(!x, !z);
        float BitsAgainst(float others) => LaneMath.Log2(Lanes1.Float(1 + (others / own))).Value;

        return new(BitsAgainst(otherX + otherZ + otherBoth), BitsAgainst(otherX), BitsAgainst(otherZ));
    }

    private static Surprise[] OfEachKind(uint prior) =>
        [OfSquare(prior, false, false), OfSquare(prior, true, false), OfSquare(prior, false, true), OfSquare(prior, true, true)];

    private Surprise Measure(Candidate solution, SquarePriors priors)
    {
        Surprise sum = default;
        if (!priors.IsUniform)
        {
            for (int square = 0; square < code.Qubits; square++)
                sum = sum.Add(OfSquare(priors[square], Bits.Get(solution.X, square), Bits.Get(solution.Z, square)), 1);
            return sum;
        }

        int both = 0;
        for (int word = 0; word < solution.X.Length; word++)
            both += BitOperations.PopCount(solution.X[word] & solution.Z[word]);
        int onlyX = Bits.Weight(solution.X) - both, onlyZ = Bits.Weight(solution.Z) - both;
        uniform ??= OfEachKind(priors[0]);
        ReadOnlySpan<int> counts = [code.Qubits - onlyX - onlyZ - both, onlyX, onlyZ, both];
        for (int kind = 0; kind < counts.Length; kind++)
            sum = sum.Add(uniform[kind], counts[kind]);
        return sum;
    }

    /// <summary>−log2 of the probability of an error: of both types, and of each type given the other.</summary>
    private readonly record struct Surprise(float Both, float XGivenZ, float ZGivenX)
    {
        public Surprise Add(Surprise other, int times) =>
            new(Both + (other.Both * times), XGivenZ + (other.XGivenZ * times), ZGivenX + (other.ZGivenX * times));
    }
}
