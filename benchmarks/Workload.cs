using System.Globalization;

namespace ActorDecoder.Benchmarks;

/// <summary>A decoder on a code under X noise, written as "decoder code p".</summary>
internal sealed record Workload(DecoderOptions Options, QuantumCode Code, double P)
{
    public const string Small = "parallel lrz-432-20-22 0.01", Large = "steepest hamming7-psl2-11 0.01";

    public static Workload Parse(string text)
    {
        string[] words = text.Split(' ');
        double p = double.Parse(words[2], CultureInfo.InvariantCulture);
        var decoder = Enum.Parse<DecoderKind>(words[0], ignoreCase: true);
        var options = new DecoderOptions { Decoder = decoder, Priors = Priors.Uniform(p, 0, 0) };
        return new(options, QuantumCode.Load(words[1]), p);
    }

    public Engine Start(string engine, int threads) =>
        engine == "actors" ? new ActorEngine(Code, threads) : new DirectEngine(Code, threads);

    /// <summary>The first shots of seed 1, dealt into jobs of at most <paramref name="batch"/>.</summary>
    public DecodeJob[] Jobs(int shots, int batch) =>
        [.. Enumerable.Range(0, shots).Chunk(batch).Select(chunk => Job(chunk[0], chunk.Length))];

    private DecodeJob Job(int first, int count)
    {
        var job = DecodeJob.Create(Code, Options, [ErrorType.X], count);
        var syndromes = Code.Layout.SyndromeMap(ErrorType.X);
        for (int shot = 0; shot < count; shot++)
        {
            var random = new SeededRandom(1, (ulong)(first + shot));
            for (double qubit = -1; (qubit += 1 + Math.Floor(Math.Log(1 - random.Fraction()) / Math.Log(1 - P))) < Code.Qubits;)
                syndromes.Add((int)qubit, job.Batches[0].Syndromes[shot]);
        }
        return job;
    }
}
