using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace ActorDecoder.Simulation;

/// <summary>A task's metadata and <c>strong_id</c>. A change here cuts every saved file off from its task.</summary>
/// <param name="StrongId">The hash that tells tasks apart.</param>
/// <param name="Decoder">The decoder's name.</param>
/// <param name="Metadata">A JSON object that describes the task.</param>
internal sealed record TaskIdentity(string StrongId, string Decoder, JsonElement Metadata)
{
    private static readonly ConditionalWeakTable<QuantumCode, string> CodeHashes = [];

    public static TaskIdentity Of(SimulationTask task)
    {
        string decoder = task.Options.Entry.Name;
        string metadata = new JsonObject(Describe(task).OrderBy(entry => entry.Key, StringComparer.Ordinal)).ToJsonString();
        string id = Hash(hash =>
            hash.AppendData(Encoding.UTF8.GetBytes($"{decoder}\n{metadata}\n{CodeHashes.GetValue(task.Code, HashOf)}")));
        return new(id, decoder, JsonElement.Parse(metadata));
    }

    private static Dictionary<string, JsonNode?> Describe(SimulationTask task)
    {
        var (noise, options) = (task.Noise, task.Options);
        Dictionary<string, JsonNode?> entries = new()
        {
            ["code"] = task.Code.Name,
            ["n"] = task.Code.Qubits,
            ["noise"] = Names.Of(noise.Kind),
            ["p"] = noise.P,
            ["seed"] = task.Seed,
            ["weight"] = noise.Kind == NoiseKind.Weight ? noise.Weight : null,
            ["cycles"] = noise.Cycles > 0 ? noise.Cycles : null,
            ["priors"] = noise.PerQubit is { } priors ? HashOf(priors)[..16] : null,
            ["decoder_priors"] = task.HasOwnPriors ? HashOf(options.Priors!)[..16] : null,
        };
        foreach (var (key, value) in options.Entry.Metadata(DecoderSetup.For(Problem.Of(task.Code), options)))
            entries[key] = value;
        return entries.Where(entry => entry.Value is not null).ToDictionary();
    }

    // The structure itself, so that an edited code file of the same name is another task.
    private static string HashOf(QuantumCode code) => Hash(hash =>
    {
        if (!code.HasComplex)
        {
            Append<int>(hash, [-1, code.Qubits, code.SyndromeLength(ErrorType.Z)]);
            AppendChecks(hash, code);
            return;
        }
        var (complex, local) = (code.Layout.Complex, code.Layout.Local);
        Append<int>(hash, [(int)local.Construction, complex.Size, complex.DegreeA, complex.DegreeB]);
        foreach (var each in (LocalCode[])[local.A0, local.A1, local.B0, local.B1])
            Append<uint>(hash, each.Echelon);
        for (int a = 0; a < complex.DegreeA; a++)
            Append<int>(hash, complex.Alpha(a));
        for (int b = 0; b < complex.DegreeB; b++)
            Append<int>(hash, complex.Beta(b));
        if (code.Order is not { } order)
            return;
        Append<int>(hash, order.UserQubit);
        AppendChecks(hash, code);
    });

    private static void AppendChecks(IncrementalHash hash, QuantumCode code)
    {
        foreach (var matrix in (SparseMatrix[])[code.CheckMatrix(ErrorType.Z), code.CheckMatrix(ErrorType.X)])
        {
            for (int row = 0; row < matrix.Rows; row++)
                Append(hash, matrix[row]);
        }
    }

    private static string HashOf(Priors priors) => Hash(hash =>
    {
        for (int qubit = 0; qubit < (priors.Qubits ?? 1); qubit++)
            Append(hash, [priors[qubit].X, priors[qubit].Y, priors[qubit].Z]);
    });

    private static void Append<T>(IncrementalHash hash, ReadOnlySpan<T> values) where T : unmanaged
    {
        hash.AppendData(BitConverter.GetBytes(values.Length));
        hash.AppendData(MemoryMarshal.AsBytes(values));
    }

    private static string Hash(Action<IncrementalHash> append)
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        append(hash);
        return Convert.ToHexStringLower(hash.GetHashAndReset());
    }
}
