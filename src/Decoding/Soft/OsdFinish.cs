namespace ActorDecoder.Decoding;

/// <summary>Turns the vertices' beliefs into a correction that has the syndrome. This is outside the local model.</summary>
internal sealed class OsdFinish(SoftSetup setup)
{
    private const int Order = 10;

    private readonly OrderedStatistics?[] solvers = new OrderedStatistics?[2];
    private readonly float[] ratios = new float[setup.Code.Qubits];
    private readonly int[] costs = new int[setup.Code.Qubits];

    /// <summary>Solves X and then, at the costs that X leaves, Z. False if no error has the syndrome.</summary>
    public bool Solve(DecodeJob job, int shot, ReadOnlySpan<uint> beliefs, Candidate solution)
    {
        foreach (var batch in job.Batches)
        {
            bool isX = batch.Errors == ErrorType.X;
            var (first, second) = (batch.Errors.CheckingClasses()[0], batch.Errors.CheckingClasses()[1]);
            for (int qubit = 0; qubit < costs.Length; qubit++)
            {
                uint prior = setup.PriorOf(qubit), said = beliefs[qubit];
                bool other = isX ? Belief.Decision(said, VertexClass.V11) : Bits.Get(solution.X, qubit);
                costs[qubit] = Prior.Cost(prior, isX || other, !isX || other) - Prior.Cost(prior, !isX && other, isX && other);
                int evidence = Belief.Steps(said, first) + Belief.Steps(said, second);
                ratios[qubit] = (costs[qubit] * Belief.StepsPerBit) + (evidence * Prior.StepsPerBit);
            }
            var solver = solvers[(int)batch.Errors] ??= OrderedStatistics.For(setup.Code, batch.Errors, Order);
            if (!solver.Solve(batch.Syndromes[shot], ratios, costs, solution[batch.Errors]))
                return false;
        }
        return true;
    }
}
