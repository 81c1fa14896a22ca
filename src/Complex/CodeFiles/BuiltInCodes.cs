namespace ActorDecoder.Complex;

/// <summary>The files of config/codes, which the assembly carries so that an installed tool has them too.</summary>
internal static class BuiltInCodes
{
    private const string Prefix = "codes/";

    /// <summary>By family, and by size within a family.</summary>
    public static IReadOnlyList<string> Names { get; } =
    [
        .. typeof(BuiltInCodes).Assembly.GetManifestResourceNames()
            .Where(resource => resource.StartsWith(Prefix, StringComparison.Ordinal))
            .Select(resource => resource[Prefix.Length..])
            .OrderBy(name => string.Concat(name.Split('-').Select(NumbersPadded)), StringComparer.Ordinal),
    ];

    /// <summary>The code file of a built-in code, or null if there is none of that name.</summary>
    public static string? Text(string name)
    {
        if (!Names.Contains(name))
            return null;
        using var reader = new StreamReader(typeof(BuiltInCodes).Assembly.GetManifestResourceStream(Prefix + name)!);
        return reader.ReadToEnd();
    }

    /// <summary>Explains a bare word that is neither a built-in code nor a file.</summary>
    public static void RefuseUnknownName(string name)
    {
        if (!Path.Exists(name) && name.AsSpan().IndexOfAny('/', '\\', '.') < 0)
            throw new InputException($"{Spelling.Shorten(name)}: no such built-in code or file; {Spelling.Suggest(name, Names)}");
    }

    private static string NumbersPadded(string part) => part.All(char.IsAsciiDigit) ? part.PadLeft(9, '0') : part;
}
