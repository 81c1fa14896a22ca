namespace ActorDecoder.Models;

/// <summary>
/// Draws shots of a model, in a time that follows the number of faults that happen. A shot depends only on the seed and its
/// number, on every platform: resumed runs rely on that, so the sequence of random numbers must never change. Safe to share.
/// </summary>
/// <remarks>
/// Group g holds the faults whose probability p is at most 2^−g, and above half of that unless the group is the last.
/// A <see cref="GapTable"/> picks each fault of the group with probability 2^−g, and a pick is kept with probability p·2^g.
/// </remarks>
internal sealed class ModelSampler
{
    // A table skips about 2^10 faults with one random number, so further groups would save nothing.
    private const int LastGroup = 11;

    private readonly DetectorErrorModel model;
    private readonly Group[] groups;

    public ModelSampler(DetectorErrorModel model)
    {
        this.model = model;
        groups =
        [
            .. Enumerable.Range(0, model.Faults)
                .GroupBy(fault => GroupOf(model.Probabilities[fault]))
                .OrderBy(faults => faults.Key)
                .Select(faults => new Group(
                    new GapTable(1.0 / (1 << faults.Key)),
                    [.. faults],
                    [.. faults.Select(fault => model.Probabilities[fault] * (1 << faults.Key))])),
        ];
    }

    /// <summary>Draws one shot. The vectors are packed as <see cref="Bits"/> packs them, and are overwritten.</summary>
    /// <param name="seed">The run's seed.</param>
    /// <param name="shot">The shot's number in the run.</param>
    /// <param name="detectors">Receives the detection events.</param>
    /// <param name="observables">Receives the observables that flipped.</param>
    /// <param name="faults">Receives the faults that happened, unless it is empty.</param>
    /// <returns>The number of faults that happened.</returns>
    public int Sample(ulong seed, long shot, Span<ulong> detectors, Span<ulong> observables, Span<ulong> faults = default)
    {
        detectors.Clear();
        observables.Clear();
        faults.Clear();
        var random = new SeededRandom(seed, (ulong)shot);
        int happened = 0;
        foreach (var (gaps, members, keepRates) in groups)
        {
            int end = members.Length;
            for (int pick = gaps.Next(ref random, 0, end); pick < end; pick = gaps.Next(ref random, pick + 1, end))
            {
                if (random.Fraction() >= keepRates[pick])
                    continue;
                int fault = members[pick];
                happened++;
                foreach (int detector in model.DetectorsOfFault[fault])
                    Bits.Flip(detectors, detector);
                foreach (int observable in model.ObservablesOfFault[fault])
                    Bits.Flip(observables, observable);
                if (!faults.IsEmpty)
                    Bits.Flip(faults, fault);
            }
        }
        return happened;
    }

    private static int GroupOf(double probability)
    {
        int group = 0;
        while (group < LastGroup && probability * (2 << group) <= 1)
            group++;
        return group;
    }

    private sealed record Group(GapTable Gaps, int[] Faults, double[] KeepRates);
}
