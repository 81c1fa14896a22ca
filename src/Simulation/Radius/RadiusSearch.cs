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
/// <param name="code">The code.</param>
/// <param name="trials">Decodes and judges.</param>
/// <param name="budget">The most errors of one weight to try exhaustively. The search among clusters tries up to three times as many.</param>
/// <param name="progress">Hears the stage, and how much of it is done.</param>
internal sealed class RadiusSearch(CodeLayout code, Trials trials, long budget, Action<string, double> progress)
{
    private const int Generations = 600, Lineage = 15, KeptFailures = 64, HeaviestCluster = 200;

    /// <summary>A budget of some seconds. A shot's time grows with n, and is far longer for belief propagation.</summary>
    public static long DefaultBudget(CodeLayout code, DecoderOptions options) =>
        Math.Max(2_000, 10_000_000_000 / Math.Max(code.Qubits, 500)
            / (options.Entry.NeedsPriors ? 100 : options.Entry.FlipsOncePerRound ? 10 : 1));

    public RadiusResult Run(int maxWeight, ulong seed, CancellationToken cancel)
    {
        maxWeight = Math.Min(maxWeight, code.Qubits);
        int cleared = 0;
        for (BigInteger count = code.Qubits; cleared < maxWeight && count <= budget; count = count * (code.Qubits - cleared) / (cleared + 1))
        {
            if (TryAll(++cleared, (double)count, cancel) is { Lightest: not null } result)
                return result;
        }
        var found = cleared < maxWeight ? SearchClusters(cleared + 1, seed, cancel) : null;
        return new(found?.Error.Length <= maxWeight ? found : null, cleared, Failures: 0);
    }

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

    private RadiusResult TryAll(int weight, double count, CancellationToken cancel)
    {
        var result = new RadiusResult(null, weight, 0);
        long tried = 0;
        foreach (var candidates in Subsets(code.Qubits, weight).Chunk(trials.Appetite))
        {
            progress($"all errors of weight {weight}", tried / count);
            var (failed, first, _) = trials.Failures(candidates, most: 1, cancel);
            result = new(result.Lightest ?? first.FirstOrDefault(), weight, result.Failures + failed);
            tried += candidates.Length;
        }
        return result;
    }

    // Grows clusters until some fail, even beyond the weight asked for, and then works down. Errors that cost the decoder
    // the most effort are the nearest to failing, so those of each weight are the parents of the next generation.
    private Failure? SearchClusters(int least, ulong seed, CancellationToken cancel)
    {
        var clusters = new ClusteredErrors(code, seed);
        int size = (int)Math.Clamp(budget / Generations * 3, 32, 1 << 14);
        int[][] hard = [];
        Failure[] best = [];
        for (int generation = 0, weight = least; generation < Generations && !(best.FirstOrDefault()?.Error.Length <= least); generation++)
        {
            progress($"clusters up to weight {weight}", (double)generation / Generations);

            // Parents are forgotten now and then, or all would soon descend from one corner of the code.
            var parents = (generation % Lineage == 0 ? [] : hard).ToLookup(error => error.Length);
            int[][] candidates =
            [
                .. Enumerable.Range(0, size).Select(i =>
                    best.Length == 0 ? clusters.Grow(Math.Max(least, weight - 1), weight, parents)
                    : i < 3 * size / 4 ? clusters.Grow(Math.Max(1, Math.Min(least, weight - 3)), weight - 1, parents)
                    : clusters.Near(best, i < 7 * size / 8 ? weight - 1 : weight)),
            ];
            var (_, failures, efforts) = trials.Failures(candidates, KeptFailures, cancel);
            hard = [.. candidates.Zip(efforts).GroupBy(tried => tried.First.Length)
                .SelectMany(ofWeight => ofWeight.OrderByDescending(tried => tried.Second).Take(1 + (ofWeight.Count() / 10)))
                    .Select(tried => tried.First)];

            Failure[] known = [.. failures, .. best];
            weight = known.Length > 0 ? known.Min(failure => failure.Error.Length)
                : Math.Min(weight + 1 + (weight / 16), Math.Min(code.Qubits, Math.Max(least, HeaviestCluster)));
            best = [.. known.Where(failure => failure.Error.Length == weight).Take(KeptFailures)];
        }
        return best.FirstOrDefault();
    }
}
