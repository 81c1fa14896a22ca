namespace ActorDecoder.Actors;

internal enum GreetingKind
{
    /// <summary>Coordinator to worker, again and again until it answers: join my cluster.</summary>
    Invite,
    Accept,

    /// <summary>The worker serves another run, or has another version.</summary>
    Decline,
}

/// <summary>
/// What two nodes say before they exchange frames. Every version must start it alike: a zero byte, then its name.
/// </summary>
/// <param name="Kind">What is said.</param>
/// <param name="Node">The sender's number.</param>
/// <param name="Threads">The threads of a worker that accepts.</param>
/// <param name="SilenceSeconds">In an invitation, the run's <see cref="ClusterPlan.Silence"/>.</param>
internal sealed record Greeting(GreetingKind Kind, int Node, int Threads = 0, int SilenceSeconds = 0)
{
    public const int Protocol = 1;

    /// <summary>It has the release in it, since vertices of two releases might decide differently on the same messages.</summary>
    public static readonly string OwnVersion =
        $"protocol {Protocol} of actor-decoder {typeof(Greeting).Assembly.GetName().Version!.ToString(3)}";

    public string Version { get; init; } = OwnVersion;

    public static bool Starts(byte[] bytes) => bytes is [0, ..];

    /// <summary>Of another version's greeting only the name is read.</summary>
    public static Greeting Read(byte[] bytes)
    {
        var reader = new WireReader(bytes);
        reader.Int(most: 0);
        string version = reader.Text();
        return version == OwnVersion
            ? new(reader.Choice<GreetingKind>(), reader.Raw<int>(), reader.Int(Limits.Threads),
                reader.Int(Limits.ClusterWaitSeconds))
            : new(GreetingKind.Decline, 0) { Version = version };
    }

    public byte[] ToBytes()
    {
        using var writer = new WireWriter();
        writer.Number(0);
        writer.Text(Version);
        writer.Number((int)Kind);
        writer.Raw(Node);
        writer.Number(Threads);
        writer.Number(SilenceSeconds);
        return writer.Bytes.ToArray();
    }
}
