namespace ActorDecoder.Decoding;

/// <summary>The <see cref="Prior"/> of every square, for all shots or for one that has priors of its own.</summary>
internal sealed class SquarePriors
{
    private readonly ErrorTypes errors;

    // One entry if all squares are alike.
    private readonly uint[] priors;
    private long squaresExpectingErrors;

    /// <summary>The priors of the options.</summary>
    public SquarePriors(Priors given, int squares, ErrorTypes errors)
    {
        this.errors = errors;
        priors = new uint[given.Qubits is null ? 1 : squares];
        for (int square = 0; square < priors.Length; square++)
        {
            priors[square] = Prior.Of(errors, given[square]);
            Count(priors[square], times: squares / priors.Length);
        }
    }

    /// <summary>Room for one shot's priors, which <see cref="Set"/> fills.</summary>
    public SquarePriors(int squares, ErrorTypes errors) => (priors, this.errors) = (new uint[squares], errors);

    public bool IsUniform => priors.Length == 1;

    /// <summary>Whether an error is likelier than none on some square.</summary>
    public bool ExpectsErrors => squaresExpectingErrors > 0;

    /// <summary>The cost of the likeliest error of all, which no solution can beat.</summary>
    public long LeastCost { get; private set; }

    public uint this[int square] => priors[IsUniform ? 0 : square];

    /// <summary>Takes the priors of all shots, with one shot's changes.</summary>
    public void Set(SquarePriors usual, ReadOnlySpan<PriorChange> changes)
    {
        if (usual.IsUniform)
            Array.Fill(priors, usual[0]);
        else
            usual.priors.CopyTo(priors, 0);
        (squaresExpectingErrors, LeastCost) = (usual.squaresExpectingErrors, usual.LeastCost);
        foreach (var change in changes)
        {
            Count(priors[change.Index], times: -1);
            priors[change.Index] = Prior.Of(errors, change.Paulis);
            Count(priors[change.Index], times: 1);
        }
    }

    /// <summary>The sum of the costs of a correction's errors: the likelier it is, the less.</summary>
    public long Cost(Candidate correction)
    {
        var (x, z) = (correction.X, correction.Z);
        long cost = 0;
        for (int word = 0; word < x.Length; word++)
        {
            foreach (int bit in Word.Support(x[word] | z[word]))
                cost += Prior.Cost(this[(word << 6) + bit], Word.Has(x[word], bit), Word.Has(z[word], bit));
        }
        return cost;
    }

    private void Count(uint prior, long times)
    {
        // A type that is not decoded has the cost 0.
        int leastOfOne = Math.Min(Prior.Cost(prior, true, false), Prior.Cost(prior, false, true));
        int least = Math.Min(0, Math.Min(leastOfOne, Prior.Cost(prior, true, true)));
        squaresExpectingErrors += least < 0 ? times : 0;
        LeastCost += times * least;
    }
}
