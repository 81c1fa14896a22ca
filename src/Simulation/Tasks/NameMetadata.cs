using System.Globalization;
using System.Text.Json.Nodes;

namespace ActorDecoder.Simulation;

/// <summary>Reads a file name such as <c>d=5,p=0.001,basis=z</c> as metadata, the way that sinter does.</summary>
internal static class NameMetadata
{
    /// <summary>The keys and values, or null if the name is not such a list. A value is a number where it can be.</summary>
    public static Dictionary<string, JsonNode>? Parse(string name)
    {
        Dictionary<string, JsonNode> entries = [];
        foreach (string term in name.Split(','))
        {
            if (term.Split('=') is not [{ Length: > 0 } key, var value])
                return null;
            entries[key] = Value(value);
        }
        return entries;
    }

    private static JsonValue Value(string text)
    {
        if (long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out long whole))
            return JsonValue.Create(whole);
        bool isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number);
        return isNumber && double.IsFinite(number) ? JsonValue.Create(number) : JsonValue.Create(text);
    }
}
