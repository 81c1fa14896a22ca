using System.Runtime.CompilerServices;

namespace ActorDecoder.Decoding;

/// <summary>
/// Turns the vertices' beliefs into a correction that has the syndrome. This is global, and so outside the local model.
/// A small code, where it runs after many legs, has <see cref="RepeatedOsd"/>. A large one has the sparse elimination of
/// <see cref="OrderedStatistics"/>, which runs at most once for a shot.
/// </summary>
internal sealed class OsdFinish(CodeLayout code, bool isSmall)
{
    private const int Order = 10;

    // The level of a square that is as likely in error as not. Two beliefs can say no less than minus this.
    private const int EvenLevel = 2 * Belief.MostSteps;

    private readonly RepeatedOsd?[] repeated = new RepeatedOsd?[2];
    private readonly OrderedStatistics?[] sparse = new OrderedStatistics?[2];
    private readonly int[] levels = new int[code.Qubits], costs = new int[code.Qubits];
    private readonly ulong[] likeliest = new ulong[Bits.WordsFor(code.Qubits)];

    /// <summary>Solves X and then, at the costs that X leaves, Z. False if no error has the syndrome.</summary>
    public bool Solve(DecodeJob job, int shot, SquarePriors priors, uint[] beliefs, BeamLimits limits, Candidate solution)
    {
        foreach (var batch in job.Batches)
        {
            if (priors.IsUniform && job.Batches.Length == 1)
                Array.Fill(costs, CostGiven(priors[0], batch.Errors, hasOther: false));
            else
                SetCosts(priors, batch.Errors, beliefs, solution);
            SetLevels(batch.Errors, beliefs);
            bool isSolved = isSmall
                ? SolveSmall(batch.Errors, batch.Syndromes[shot], limits, solution[batch.Errors])
                : SolveLarge(batch.Errors, batch.Syndromes[shot], solution[batch.Errors]);
            if (!isSolved)
                return false;
        }
        return true;
    }

    /// <summary>What an error of one type adds to the cost of a square that has, or has not, one of the other type.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int CostGiven(uint prior, ErrorType errors, bool hasOther)
    {
        bool isX = errors == ErrorType.X;
        return hasOther ? Prior.Cost(prior, true, true) - Prior.Cost(prior, !isX, isX) : Prior.Cost(prior, isX, !isX);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetCosts(SquarePriors priors, ErrorType errors, uint[] beliefs, Candidate solution)
    {
        for (int qubit = 0; qubit < costs.Length; qubit++)
        {
            bool hasOther = errors == ErrorType.X
                ? Belief.Decision(beliefs[qubit], VertexClass.V11)
                : Bits.Get(solution.X, qubit);
            costs[qubit] = CostGiven(priors[qubit], errors, hasOther);
        }
    }

    /// <summary>
    /// A square's level is its whole ratio in the steps of a belief: its cost, and what both checking corners say.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetLevels(ErrorType errors, uint[] beliefs)
    {
        var (first, second) = (errors.CheckingClasses()[0], errors.CheckingClasses()[1]);
        var (ofQubit, costOfQubit) = (levels, costs);
        for (int qubit = 0; qubit < ofQubit.Length; qubit++)
        {
            int evidence = Belief.Steps(beliefs[qubit], first) + Belief.Steps(beliefs[qubit], second);
            ofQubit[qubit] = EvenLevel + evidence + (costOfQubit[qubit] * (int)Belief.StepsPerBit / Prior.StepsPerBit);
        }
    }

    private bool SolveSmall(ErrorType errors, ReadOnlySpan<ulong> syndrome, BeamLimits limits, Span<ulong> correction)
    {
        var checks = ReducedChecks.Of(code, errors);
        if (!checks.TrySolve(syndrome, correction))
            return false;

        // OSD looks for few faults outside its pivots. Where an error is likelier than none, the fault is its absence.
        Array.Clear(likeliest);
        for (int qubit = costs.AsSpan().IndexOfAnyInRange(int.MinValue, -1); (uint)qubit < costs.Length; qubit++)
        {
            if (costs[qubit] >= 0)
                continue;
            Bits.Flip(likeliest, qubit);
            (costs[qubit], levels[qubit]) = (-costs[qubit], (2 * EvenLevel) - levels[qubit]);
        }
        Bits.Add(correction, likeliest);
        (repeated[(int)errors] ??= new RepeatedOsd(checks)).Solve(correction, levels, costs, limits);
        Bits.Add(correction, likeliest);
        return true;
    }

    private bool SolveLarge(ErrorType errors, ReadOnlySpan<ulong> syndrome, Span<ulong> correction)
    {
        float[] ratios = Array.ConvertAll(levels, level => (float)(level - EvenLevel));
        var solver = sparse[(int)errors] ??= OrderedStatistics.For(code, errors, Order);
        return solver.Solve(syndrome, ratios, costs, correction);
    }
}
