namespace ActorDecoder.Models;

/// <summary>The binary form of a model, with all that decoders and samplers read of it.</summary>
internal static class ModelWire
{
    public static void Write(WireWriter writer, DetectorErrorModel model)
    {
        writer.Text(model.Name);
        writer.Array<double>(model.Probabilities);
        writer.Matrix(model.DetectorsOfFault);
        writer.Matrix(model.ObservablesOfFault);
        WriteLabels(writer, model.VertexOfDetector);
        WriteLabels(writer, model.CycleOfDetector);
    }

    public static DetectorErrorModel Read(WireReader reader)
    {
        string name = reader.Text();
        double[] probabilities = reader.Array<double>();
        var detectors = reader.Matrix(Limits.ModelDetectors);
        var observables = reader.Matrix(Limits.ModelObservables);
        if (detectors.Rows != probabilities.Length || observables.Rows != probabilities.Length)
            throw new WireException("the parts of a model do not have the same number of faults");
        if (!probabilities.All(p => p is >= 0 and <= 1))
            throw new WireException("a fault's probability is not from 0 to 1");
        return new(name, probabilities, detectors, observables)
        {
            VertexOfDetector = ReadLabels(reader, detectors.Columns),
            CycleOfDetector = ReadLabels(reader, detectors.Columns),
        };
    }

    private static void WriteLabels(WireWriter writer, int[]? labels)
    {
        writer.Flag(labels is not null);
        if (labels is not null)
            writer.Array<int>(labels);
    }

    private static int[]? ReadLabels(WireReader reader, int detectors)
    {
        if (!reader.Flag())
            return null;
        int[] labels = reader.Array<int>();
        return labels.Length == detectors ? labels : throw new WireException("a model does not have a label for each detector");
    }
}
