namespace ActorDecoder.Simulation;

/// <summary>The names that flags, tables and metadata give to the members of an enum.</summary>
internal static class Names
{
    public static string Of<T>(T value) where T : struct, Enum => value.ToString().ToLowerInvariant();
}
