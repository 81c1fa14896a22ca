namespace ActorDecoder.Actors;

/// <summary>What some messages cost on the network, without the headers of TLS and TCP.</summary>
internal readonly record struct Traffic(long Messages, long Bytes)
{
    public static Traffic operator +(Traffic one, Traffic other) => new(one.Messages + other.Messages, one.Bytes + other.Bytes);

    public static Traffic OfRecord(int bytes) => new(1, Connection.HeaderBytes + bytes);

    public void AddTo(Overhead overhead)
    {
        overhead.Envelopes += Messages;
        overhead.EnvelopeBytes += Bytes;
    }
}

/// <summary>
/// The way to one other node for the decoder's own messages: one connection, which delivers them in order or closes for good.
/// Any thread may send, also before the connection stands. An empty record is a heartbeat.
/// </summary>
/// <param name="node">The other node's number.</param>
internal sealed class Link(int node)
{
    private readonly RecordSender sender = new();
    private volatile Connection? connection;
    private volatile bool closed;

    /// <summary>The other node's number.</summary>
    public int Node => node;

    /// <summary>Whether the connection was ever made.</summary>
    public bool HasOpened => connection is not null;

    public bool IsClosed => closed;

    /// <summary>Sends a message, and waits while the other node or the network is behind.</summary>
    public Traffic Send(WireMessage message)
    {
        using var writer = new WireWriter();
        WireCodec.Write(writer, message);
        sender.Send(writer.Bytes);
        return Traffic.OfRecord(writer.Bytes.Length);
    }

    /// <summary>The same for a message in its binary form, which many links can share.</summary>
    public void Send(byte[] message) => sender.Send(message);

    /// <summary>Sends a short message without waiting, as an <see cref="INodeRole"/> must.</summary>
    public Traffic Post(WireMessage message)
    {
        byte[] bytes = WireCodec.ToBytes(message);
        sender.Post(bytes);
        return Traffic.OfRecord(bytes.Length);
    }

    /// <summary>Sends a sign of life, unless other bytes are on their way out.</summary>
    public void SendHeartbeat()
    {
        if (sender.IsIdle)
            sender.Post(ReadOnlyMemory<byte>.Empty);
    }

    /// <inheritdoc cref="Connection.TakeHeard"/>
    public bool TakeHeard() => connection?.TakeHeard() == true;

    public void Close()
    {
        closed = true;
        sender.Close();
    }

    /// <summary>
    /// Uses a connection until it ends, and returns why it did; or returns null at once if the link needs no connection.
    /// </summary>
    /// <param name="opened">The connection.</param>
    /// <param name="receive">Gets each message, on this thread. Nothing more is read until it returns.</param>
    public string? Run(Connection opened, Action<WireMessage, Traffic> receive)
    {
        if (!sender.Open(opened))
        {
            opened.Close();
            return null;
        }
        connection = opened;
        try
        {
            while (true)
            {
                var record = opened.Read(Limits.ClusterMessageBytes);
                if (!record.IsEmpty && !closed)
                    receive(WireCodec.Read(record), Traffic.OfRecord(record.Length));
            }
        }
        catch (Exception e) when (Connection.IsFailure(e))
        {
            return e is WireException ? e.Message : "the connection closed";
        }
        finally
        {
            Close();
        }
    }
}
