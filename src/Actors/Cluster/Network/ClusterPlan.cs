using System.Security.Cryptography.X509Certificates;

namespace ActorDecoder.Actors;

/// <summary>Where a cluster's nodes are, and how long they wait for each other. docs/cluster.md lists the file's keys.</summary>
/// <param name="Workers">Where the workers listen.</param>
internal sealed record ClusterPlan(IReadOnlyList<Endpoint> Workers)
{
    private const int Format = 1;
    private const int LeastSilenceSeconds = 2;

    /// <summary>Where the coordinator listens, or null for a free port on the address that faces the workers.</summary>
    public Endpoint? Coordinator { get; init; }

    /// <summary>What every node must hold, with its key; null only where all of them are on loopback.</summary>
    public X509Certificate2? Certificate { get; init; }

    /// <summary>How long a run waits for its first worker.</summary>
    public TimeSpan Wait { get; init; } = TimeSpan.FromSeconds(60);

    /// <summary>How much longer it then waits for the others, and after losing the last one, for any to come back.</summary>
    public TimeSpan Grace { get; init; } = TimeSpan.FromSeconds(10);

    /// <summary>How long a worker may be silent before it counts as lost.</summary>
    public TimeSpan Silence { get; init; } = TimeSpan.FromSeconds(8);

    public static ClusterPlan Load(string path) => Parse(InputFile.ReadText(path, Limits.ClusterFileBytes), path);

    /// <param name="text">The HOCON text.</param>
    /// <param name="path">The file's path, for messages and to find the certificate beside it.</param>
    public static ClusterPlan Parse(string text, string path)
    {
        var file = HoconValue.Parse(text, path);
        if (file.Optional("format") is { } format && format.Int() != Format)
            throw format.Error($"this version reads format {Format}, not {format.Int()}");
        file.AllowOnly("format", "workers", "coordinator", "certificate", "wait-seconds", "silence-seconds");
        if (file["workers"].Count is < 1 or > Limits.Workers)
            throw file["workers"].Error($"there are {file["workers"].Count} workers; there must be from 1 to {Limits.Workers}");

        var certificate = file.Optional("certificate");
        HashSet<Endpoint> seen = [];
        Endpoint Read(HoconValue value, int leastPort)
        {
            var endpoint = value.Blame(() => Endpoint.Parse(value.Text(), leastPort));
            if (!endpoint.IsLoopback && certificate is null)
            {
                throw value.Error($"{endpoint} is not on loopback, so the cluster needs TLS: "
                    + "run `actor-decoder certificate --out cluster.pem`, and set certificate = \"cluster.pem\" in this file");
            }
            if (seen.FirstOrDefault(other => other.IsLoopback != endpoint.IsLoopback) is { } apart)
                throw value.Error($"{endpoint} and {apart} could not reach each other; put all nodes on loopback, or none");
            return seen.Add(endpoint) ? endpoint : throw value.Error($"{endpoint} is listed twice");
        }
        TimeSpan? Seconds(string key, int least) =>
            file.Optional(key) is { } value ? TimeSpan.FromSeconds(value.Int(least, Limits.ClusterWaitSeconds)) : null;

        var plan = new ClusterPlan([.. file["workers"].Items().Select(worker => Read(worker, leastPort: 1))]);
        return plan with
        {
            Coordinator = file.Optional("coordinator") is { } coordinator ? Read(coordinator, leastPort: 0) : null,
            Wait = Seconds("wait-seconds", 1) ?? plan.Wait,
            Silence = Seconds("silence-seconds", LeastSilenceSeconds) ?? plan.Silence,
            Certificate = certificate?.Blame(() =>
                ClusterCertificate.Load(Path.Combine(Path.GetDirectoryName(path) ?? "", certificate.Text()))),
        };
    }
}
