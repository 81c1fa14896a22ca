using ActorDecoder.Actors;

namespace ActorDecoder;

/// <summary>A cluster file, which says where the workers are. The coordinator and every worker read the same one.</summary>
public sealed class ClusterFile
{
    private ClusterFile(string path)
    {
        Path = path;
        Plan = ClusterPlan.Load(path);
    }

    internal string Path { get; }

    internal ClusterPlan Plan { get; }

    /// <summary>Reads a cluster file, and the certificate and any host file that it names.</summary>
    /// <param name="path">The file.</param>
    /// <exception cref="InputException">One of the files cannot be read, or is not valid.</exception>
    public static ClusterFile Load(string path) => new(path);
}
