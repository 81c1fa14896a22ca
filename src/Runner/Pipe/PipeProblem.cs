using System.Text;

namespace ActorDecoder.Runner;

/// <summary>Reads the first message of a <see cref="PipeSession"/>: its kind, and then the code or model to decode.</summary>
internal static class PipeProblem
{
    private enum Kind
    {
        /// <summary>What <c>--code</c> takes, the types of error, and their probabilities.</summary>
        NamedCode,

        /// <summary>The rows of hx and of hz, the types of error, and their probabilities.</summary>
        CodeOfMatrices,

        /// <summary>A name for messages, and the bytes of a .dem file.</summary>
        ModelFile,

        /// <summary>The detectors, the observables and the probability of each fault. The faults keep their order.</summary>
        ModelOfMatrices,
    }

    /// <param name="reader">The message.</param>
    /// <param name="optionsFor">Gives the decoder that the flags choose for a problem.</param>
    public static DecodeTask Read(WireReader reader, Func<Problem, DecoderOptions> optionsFor)
    {
        DecodeTask OfModel(DetectorErrorModel model) =>
            DecodeTask.OfModel(model, optionsFor(Problem.Of(model)), inputHasObservables: false);

        return reader.Choice<Kind>() switch
        {
            Kind.NamedCode => OfCode(QuantumCode.Load(Text(reader)), reader, optionsFor),
            Kind.CodeOfMatrices => OfCode(CodeOfMatrices(reader), reader, optionsFor),
            Kind.ModelFile => OfModel(ModelOfFile(reader)),
            _ => OfModel(ModelOfMatrices(reader)),
        };
    }

    private static DecodeTask OfCode(QuantumCode code, WireReader reader, Func<Problem, DecoderOptions> optionsFor)
    {
        var errors = Enum.Parse<ErrorTypes>(Text(reader), ignoreCase: true);
        var priors = ReadPriors(reader, ShotPriorReader.NoiseOf(errors), code.Qubits);
        var options = optionsFor(Problem.Of(code));
        return DecodeTask.OfCode(code, options with { Priors = options.Entry.NeedsPriors ? priors : null }, errors);
    }

    /// <summary>Reads whether all qubits are alike, whether each has p or px, py and pz, and then the numbers.</summary>
    private static Priors ReadPriors(WireReader reader, NoiseKind noise, int qubits)
    {
        bool areAlike = reader.Flag();
        bool hasPaulis = reader.Flag();
        double[] numbers = reader.Array<double>();
        (double X, double Y, double Z)[] table = hasPaulis
            ? [.. numbers.Chunk(3).Select(paulis => (paulis[0], paulis[1], paulis[2]))]
            : [.. numbers.Select(p => Noise.Split(noise, p))];
        if (areAlike)
            return Priors.Uniform(table[0].X, table[0].Y, table[0].Z);
        if (table.Length != qubits)
            throw new InputException($"error_probabilities is for {table.Length} qubits, but the code has {qubits}");
        return Priors.PerQubit(table);
    }

    private static QuantumCode CodeOfMatrices(WireReader reader)
    {
        var hx = Matrix(reader);
        var hz = Matrix(reader);
        return QuantumCode.FromMatrices(hx.Columns, hx.ToRows(), hz.ToRows());
    }

    private static DetectorErrorModel ModelOfFile(WireReader reader)
    {
        string path = Text(reader);
        return DetectorErrorModel.Read(reader.Array<byte>(), path);
    }

    private static DetectorErrorModel ModelOfMatrices(WireReader reader)
    {
        var detectors = Matrix(reader);
        var observables = Matrix(reader);
        double[] probabilities = reader.Array<double>();
        CheckSize(detectors.Columns, Limits.ModelDetectors, "rows");
        CheckSize(detectors.Rows, Limits.ModelFaults, "columns");
        CheckSize(detectors.Entries, Limits.ModelTargets, "ones");
        return new DetectorErrorModel("the check matrix", probabilities, detectors, observables);
    }

    private static void CheckSize(int size, int limit, string unit)
    {
        if (size > limit)
            throw new InputException($"the check matrix has {size:N0} {unit}; the limit is {limit:N0}");
    }

    /// <summary>Reads the number of columns, and the two arrays of compressed rows as they lie in memory.</summary>
    private static SparseMatrix Matrix(WireReader reader) => new(reader.Int(), reader.Array<int>(), reader.Array<int>());

    // A path must stay as it is, which the reader's own text does not promise.
    private static string Text(WireReader reader) => Encoding.UTF8.GetString(reader.Array<byte>());
}
