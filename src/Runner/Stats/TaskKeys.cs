using System.Globalization;
using System.Text.Json;

namespace ActorDecoder.Runner;

/// <summary>A task's decoder and metadata as text, which is how <c>plot</c> filters, groups and labels tasks.</summary>
internal static class TaskKeys
{
    public const string Decoder = "decoder", Seed = "seed";

    // Ours, and those of sinter's and Stim's own examples.
    public static readonly string[] NamesOfCycles = ["cycles", "rounds", "r", "num_rounds"];
    public static readonly string[] NamesOfLogicalQubits = ["k", "observables", "num_observables", "logical_qubits"];

    /// <summary>
    /// The decoder, then the metadata by name. A nested key is joined to its parent's with a dot. A number has one spelling,
    /// so that 1e-2 is 0.01.
    /// </summary>
    public static OrderedDictionary<string, string> Of(TaskStats task)
    {
        OrderedDictionary<string, string> keys = new() { [Decoder] = task.Decoder };
        if (task.Metadata.ValueKind == JsonValueKind.Object)
            AddMembers(keys, "", task.Metadata);
        return keys;
    }

    /// <summary>The finite number that a text spells, if any.</summary>
    public static double? Number(string? text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? value
            : null;

    /// <summary>The value in a count named <c>key=value</c>, if the task has exactly one such count.</summary>
    public static string? CountLabel(TaskStats task, string key) =>
        task.Counts.Keys.Where(name => name.StartsWith(key + "=", StringComparison.Ordinal)).ToArray() is [var only]
            ? only[(key.Length + 1)..]
            : null;

    /// <summary>The number under the first of some keys that has one, in the metadata or as a count's label.</summary>
    public static double? Size(TaskStats task, string[] names)
    {
        var keys = Of(task);
        return names.Select(name => Number(keys.GetValueOrDefault(name) ?? CountLabel(task, name)))
            .FirstOrDefault(number => number is not null);
    }

    private static void AddMembers(OrderedDictionary<string, string> keys, string prefix, JsonElement parent)
    {
        foreach (var member in parent.EnumerateObject().OrderBy(member => member.Name, StringComparer.Ordinal))
        {
            string key = prefix + member.Name;
            if (member.Value.ValueKind == JsonValueKind.Object)
                AddMembers(keys, key + ".", member.Value);
            else
                keys[key == Decoder ? "metadata.decoder" : key] = Text(key, member.Value);
        }
    }

    // A seed has more digits than a double keeps.
    private static string Text(string key, JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.String => value.GetString()!,
        JsonValueKind.Number when key != Seed && Number(value.GetRawText()) is { } number => $"{number}",
        _ => value.GetRawText(),
    };
}
