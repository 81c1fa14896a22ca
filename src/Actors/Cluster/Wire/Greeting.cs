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
/// What two nodes say through Akka, before they open a link. Every version starts it alike: a zero byte, then its name.
/// </summary>
/// <param name="Kind">What is said.</param>
/// <param name="Node">The sender's number.</param>
/// <param name="Threads">The threads of a worker that accepts.</param>
/// <param name="SilenceSeconds">In an invitation, the run's <see cref="ClusterPlan.Silence"/>.</param>
internal sealed record Greeting(GreetingKind Kind, int Node, int Threads = 0, int SilenceSeconds = 0)
{
    public const int Protocol = 2;

    /// <summary>It has the release in it, since vertices of two releases might decide differently on the same messages.</summary>
    public static readonly string OwnVersion =
        $"protocol {Protocol} of actor-decoder {typeof(Greeting).Assembly.GetName().Version!.ToString(3)}";

    public string Version { get; init; } = OwnVersion;

    /// <summary>Null if the bytes are no greeting, in which case there is nobody to answer.</summary>
    public static Greeting? TryRead(byte[] bytes)
    {
        try
        {
            return Read(bytes);
        }
        catch (WireException)
        {
            return null;
        }
    }

    /// <summary>Of another version's greeting only the name is read.</summary>
    public static Greeting Read(byte[] bytes)
    {
        var reader = new WireReader(bytes);
        reader.Int(most: 0);
        string version = reader.Text();
        if (version != OwnVersion)
            return new(GreetingKind.Decline, Node: 0) { Version = version };
        return new(
            Kind: reader.Choice<GreetingKind>(),
            Node: reader.Raw<int>(),
            Threads: reader.Int(Limits.Threads),
            SilenceSeconds: reader.Int(Limits.ClusterWaitSeconds));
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
