namespace ActorDecoder.Decoding;

/// <summary>
/// Estimates how much likelier a correction's class is than the correction alone. Each lightest stabilizer at a vertex
/// leads to an equivalent correction, and if it costs d bits more, that multiplies the class's weight by 1 + 2^−d.
/// </summary>
internal sealed class Degeneracy
{
    /// <summary>The most codewords of a local code to build stabilizers from, since a long code may have thousands.</summary>
    private const int MostCodewords = 8;

    private const int NegligibleCost = 10 * Prior.StepsPerBit;

    private readonly ulong[] x, z;
    private readonly List<(bool IsX, int[] Qubits)> stabilizers = [];

    public Degeneracy(CodeLayout code, ErrorTypes types)
    {
        (x, z) = (new ulong[Bits.WordsFor(code.Qubits)], new ulong[Bits.WordsFor(code.Qubits)]);
        var (complex, local) = (code.Complex, code.Local);
        foreach (var errors in types.Each())
        {
            foreach (var c in errors.Other().CheckingClasses())
            {
                var view = local.View(errors, c);
                var (columns, rows) = (Lightest(view.Columns), Lightest(view.Rows));
                stabilizers.AddRange(
                    from column in columns
                    from row in rows
                    let squares = Enumerable.Range(0, view.Squares).Where(s => Word.Has(view.Product(column, row), s)).ToArray()
                    from g in Enumerable.Range(0, complex.Size)
                    select (errors == ErrorType.X, Array.ConvertAll(squares, s => complex.Qubit(c, g, s))));
            }
        }
    }

    /// <summary>What to take off the cost of a correction to get that of its class.</summary>
    public long Discount(Candidate correction, SquarePriors priors)
    {
        correction.X.CopyTo(x, 0);
        correction.Z.CopyTo(z, 0);

        // Stabilizers that lower the cost are applied first, since overlapping ones would each count the same gain.
        for (long saved = 0, before = 0; ; before = saved)
        {
            float bits = 0;
            foreach (var (isX, qubits) in stabilizers)
            {
                int more = ExtraCost(priors, isX, qubits);
                if (more < 0)
                {
                    saved -= more;
                    foreach (int qubit in qubits)
                        Bits.Flip(isX ? x : z, qubit);
                }
                else if (more < NegligibleCost)
                {
                    bits += LaneMath.Log2(Lanes1.Float(1) + LaneMath.Exp2(Lanes1.Float(-more / (float)Prior.StepsPerBit))).Value;
                }
            }
            if (saved == before)
                return saved + (long)(bits * Prior.StepsPerBit);
        }
    }

    private int ExtraCost(SquarePriors priors, bool isX, int[] qubits)
    {
        int more = 0;
        foreach (int qubit in qubits)
        {
            var (prior, hasX, hasZ) = (priors[qubit], Bits.Get(x, qubit), Bits.Get(z, qubit));
            more += Prior.Cost(prior, hasX ^ isX, hasZ ^ !isX) - Prior.Cost(prior, hasX, hasZ);
        }
        return more;
    }

    private static uint[] Lightest(LocalCode code) =>
        [.. code.WordsByWeight().Take(MostCodewords).Where(codeword => Word.Weight(codeword) == code.Distance)];
}
