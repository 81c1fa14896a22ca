namespace ActorDecoder.Tests;

/// <summary>Where the tests find their files.</summary>
internal static class TestData
{
    /// <summary>A file under tests/data.</summary>
    public static string Own(string relative) => Path.Combine(AppContext.BaseDirectory, "data", relative);

    /// <summary>A file among other people's matrices, which are not part of the project. Skips the test without them.</summary>
    public static string Matrices(string relative)
    {
        string folder = Environment.GetEnvironmentVariable("ACTOR_DECODER_MATRICES");
        Skip.IfNot(Directory.Exists(folder), "set ACTOR_DECODER_MATRICES to the folder of third-party matrices");
        return Path.Combine(folder, relative);
    }

    /// <summary>A file among the reference models, which are not part of the project. Skips the test without them.</summary>
    public static string Models(string relative)
    {
        string folder = Environment.GetEnvironmentVariable("ACTOR_DECODER_MODELS");
        Skip.IfNot(Directory.Exists(folder), "set ACTOR_DECODER_MODELS to the folder of reference models");
        return Path.Combine(folder, relative);
    }
}
