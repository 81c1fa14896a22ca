namespace ActorDecoder.Models;

/// <summary>The figures of a model that tell how hard it is to decode, and whether something is wrong with it.</summary>
internal sealed class ModelSummary
{
    public ModelSummary(DetectorErrorModel model)
    {
        Model = model;
        var isFlipped = new bool[model.Detectors];

        // For each detector, the product of 1 − 2p over its faults, which is 1 − 2·(the probability that it fires).
        double[] bias = [.. Enumerable.Repeat(1.0, model.Detectors)];
        double noneUndetectable = 1;
        for (int fault = 0; fault < model.Faults; fault++)
        {
            double p = model.Probabilities[fault];
            var detectors = model.DetectorsOfFault[fault];
            MostDetectorsOfFault = Math.Max(MostDetectorsOfFault, detectors.Length);
            if (detectors.IsEmpty && p > 0)
            {
                UndetectableFaults++;
                noneUndetectable *= 1 - p;
            }
            foreach (int detector in detectors)
            {
                isFlipped[detector] = true;
                bias[detector] *= 1 - (2 * p);
            }
        }

        UndetectableProbability = 1 - noneUndetectable;
        DetectorsWithoutFault = isFlipped.Count(flipped => !flipped);
        EventsPerShot = bias.Sum(each => (1 - each) / 2);
    }

    public DetectorErrorModel Model { get; }

    /// <summary>The least probability of a fault, or null if there is no fault.</summary>
    public double? LeastProbability => Model.Faults == 0 ? null : Model.Probabilities.Min();

    public double? GreatestProbability => Model.Faults == 0 ? null : Model.Probabilities.Max();

    /// <summary>The mean number of faults that happen in a shot.</summary>
    public double FaultsPerShot => Model.Probabilities.Sum();

    /// <summary>The mean number of detection events in a shot.</summary>
    public double EventsPerShot { get; }

    public double MeanDetectorsOfFault => (double)Model.DetectorsOfFault.Entries / Math.Max(1, Model.Faults);

    public int MostDetectorsOfFault { get; }

    /// <summary>The faults that can happen and that flip an observable but no detector, so that no decoder sees them.</summary>
    public int UndetectableFaults { get; }

    /// <summary>The probability that at least one of them happens in a shot.</summary>
    public double UndetectableProbability { get; }

    public int DetectorsWithoutFault { get; }
}
