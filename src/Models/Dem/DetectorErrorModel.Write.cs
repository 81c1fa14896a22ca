using System.Globalization;
using System.Text;

namespace ActorDecoder;

public sealed partial class DetectorErrorModel
{
    /// <summary>Writes the model in Stim's .dem format, with a line for each fault and every digit of its probability.</summary>
    /// <param name="writer">Takes the text, and stays open.</param>
    public void WriteDem(TextWriter writer)
    {
        ArgumentNullException.ThrowIfNull(writer);
        var invariant = CultureInfo.InvariantCulture;
        var line = new StringBuilder();
        for (int fault = 0; fault < Faults; fault++)
        {
            line.Clear().Append(invariant, $"error({Probabilities[fault]})");
            foreach (int detector in DetectorsOfFault[fault])
                line.Append(" D").Append(detector);
            foreach (int observable in ObservablesOfFault[fault])
                line.Append(" L").Append(observable);
            writer.Write(line.Append('\n'));
        }

        // The declarations also give the model its size, should no fault flip the last detector or observable.
        if (CoordinatesOfDetector is { } coordinates)
        {
            foreach (var (detector, (vertex, cycle, basis)) in coordinates.Index())
                writer.Write(string.Create(invariant, $"detector({vertex}, {cycle}, {basis}) D{detector}\n"));
        }
        else if (Detectors > 0)
        {
            writer.Write($"detector D{Detectors - 1}\n");
        }
        if (Observables > 0)
            writer.Write($"logical_observable L{Observables - 1}\n");
    }
}
