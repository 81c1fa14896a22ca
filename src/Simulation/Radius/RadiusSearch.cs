namespace ActorDecoder.Simulation;

/// <summary>What a search for the lightest failure found.</summary>
/// <param name="Lightest">The lightest failure within the weight asked for, or null.</param>
/// <param name="ExhaustiveTo">Every error up to this weight was tried.</param>
/// <param name="Failures">How many of those fail. They all have the last weight, since a failure ends the search.</param>
internal sealed record RadiusResult(Failure? Lightest, int ExhaustiveTo, long Failures);

/// <summary>
/// Looks for the lightest error that a decoder fails on: through all errors, weight by weight, while that is affordable,
/// and then among clusters. The result depends on the seed and the budget, never on the engine or on time.
/// </summary>
/// <param name="trials">Decodes and judges.</param>
/// <param name="budget">
/// The most errors of one weight to try exhaustively. The search among clusters tries up to three times as many.
/// </param>
/// <param name="progress">Hears the stage, and how much of it is done.</param>
internal sealed class RadiusSearch(Trials trials, long budget, Action<string, double> progress)
{
    private const int Generations = 600, KeptFailures = 64, HeaviestCluster = 200;

    // Parents are forgotten after this many generations, or all errors would soon descend from one corner of the code.
    private const int Lineage = 15;

    private readonly int qubits = trials.Code.Qubits;

    /// <summary>A budget of some seconds. A shot's time grows with n, and is far longer for belief propagation.</summary>
    public static long DefaultBudget(QuantumCode code, DecoderEntry decoder)
    {
        int slowness = decoder.NeedsPriors ? 100 : decoder.FlipsOncePerRound ? 10 : 1;
        return Math.Max(2_000, 10_000_000_000 / Math.Max(code.Qubits, 500) / slowness);
    }

    public RadiusResult Run(int maxWeight, ulong seed, CancellationToken cancel)
    {
        maxWeight = Math.Min(maxWeight, qubits);
        int cleared = 0;
        BigInteger errorsOfNextWeight = qubits;
        while (cleared < maxWeight && errorsOfNextWeight <= budget)
        {
            cleared++;
            var result = TryAll(cleared, (double)errorsOfNextWeight, cancel);
            if (result.Lightest is not null)
                return result;
            errorsOfNextWeight = errorsOfNextWeight * (qubits - cleared) / (cleared + 1);
        }
        var found = cleared < maxWeight ? SearchClusters(cleared + 1, seed, cancel) : null;
        return new(found?.Error.Length <= maxWeight ? found : null, cleared, Failures: 0);
    }

    // All sets of this many numbers below the size, with the largest member growing slowest.
    private static IEnumerable<int[]> Subsets(int size, int weight)
    {
        int[] chosen = [.. Enumerable.Range(0, weight)];
        while (chosen[^1] < size)
        {
            yield return [.. chosen];
            int i = 0;
            for (; i + 1 < weight && chosen[i] + 1 == chosen[i + 1]; i++)
                chosen[i] = i;
            chosen[i]++;
        }
    }

    // The tenth of each weight that cost the decoder the most effort, and so is the nearest to failing.
    private static int[][] Hardest(int[][] candidates, int[] efforts) =>
    [
        .. from tried in candidates.Zip(efforts, (error, effort) => (Error: error, Effort: effort))
           group tried by tried.Error.Length into ofWeight
           from hard in ofWeight.OrderByDescending(tried => tried.Effort).Take(1 + (ofWeight.Count() / 10))
           select hard.Error,
    ];

    private RadiusResult TryAll(int weight, double count, CancellationToken cancel)
    {
        var result = new RadiusResult(null, weight, 0);
        long tried = 0;
        foreach (var candidates in Subsets(qubits, weight).Chunk(trials.ErrorsPerCall))
        {
            progress($"all errors of weight {weight}", tried / count);
            var (failed, first, _) = trials.Try(candidates, most: 1, cancel);
            result = new(result.Lightest ?? first.FirstOrDefault(), weight, result.Failures + failed);
            tried += candidates.Length;
        }
        return result;
    }

    // Grows clusters until some fail, even beyond the weight asked for, and then works down towards the least weight.
    // The hardest errors of one generation are the parents of the next.
    private Failure? SearchClusters(int least, ulong seed, CancellationToken cancel)
    {
        var clusters = new ClusteredErrors(trials.Code, trials.Errors, seed);
        int size = (int)Math.Clamp(budget / Generations * 3, 32, 1 << 14);
        int heaviest = Math.Min(qubits, Math.Max(least, HeaviestCluster));
        int weight = least;
        int[][] hard = [];
        Failure[] lightest = [];

        // Once failures of some weight are known, most candidates are lighter clusters, and the rest are those failures varied.
        int[] Candidate(int index, ILookup<int, int[]> parents)
        {
            if (lightest.Length == 0)
                return clusters.Grow(Math.Max(least, weight - 1), weight, parents);
            if (index < 3 * size / 4)
                return clusters.Grow(Math.Max(1, Math.Min(least, weight - 3)), weight - 1, parents);
            return clusters.Near(lightest, index < 7 * size / 8 ? weight - 1 : weight);
        }

        for (int generation = 0; generation < Generations && (lightest.Length == 0 || weight > least); generation++)
        {
            progress($"clusters up to weight {weight}", (double)generation / Generations);
            var parents = (generation % Lineage == 0 ? [] : hard).ToLookup(error => error.Length);
            int[][] candidates = [.. Enumerable.Range(0, size).Select(index => Candidate(index, parents))];
            var (_, failures, efforts) = trials.Try(candidates, KeptFailures, cancel);
            hard = Hardest(candidates, efforts);

            Failure[] known = [.. failures, .. lightest];
            weight = known.Length > 0 ? known.Min(failure => failure.Error.Length)
                : Math.Min(weight + 1 + (weight / 16), heaviest);
            lightest = [.. known.Where(failure => failure.Error.Length == weight).Take(KeptFailures)];
        }
        return lightest.FirstOrDefault();
    }
}
