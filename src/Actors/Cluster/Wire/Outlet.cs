namespace ActorDecoder.Actors;

/// <summary>Sends messages of any size to one node, in numbered frames. Any thread may call it.</summary>
internal sealed class Outlet(int from, int to, Action<byte[]> transmit)
{
    private const int PartBytes = Frame.MostBytes - Frame.HeaderBytes;

    private readonly Lock order = new();
    private uint sequence;

    public Traffic Send(WireMessage message)
    {
        using var writer = new WireWriter();
        WireCodec.Write(writer, message);
        var bytes = writer.Bytes;
        int frames = (bytes.Length + PartBytes - 1) / PartBytes;
        lock (order)
        {
            for (int i = 0; i < frames; i++)
            {
                var rest = bytes[(i * PartBytes)..];
                transmit(Frame.Write(from, to, sequence++, i == 0, i == frames - 1, rest[..Math.Min(rest.Length, PartBytes)]));
            }
        }
        return new(frames, bytes.Length + (frames * Frame.HeaderBytes));
    }
}
