using System.Buffers;

namespace ActorDecoder.Actors;

/// <summary>Puts one node's frames together again. It holds only bytes that have come, whatever a frame claims.</summary>
internal sealed class Inlet
{
    private readonly List<ReadOnlyMemory<byte>> parts = [];
    private uint expected;
    private int length;

    /// <summary>Takes the next frame, and returns the message that it ends, if any.</summary>
    /// <exception cref="WireException">Frames are missing, or the message is malformed. The next whole message will be read as
    /// usual.</exception>
    public (WireMessage Message, Traffic Traffic)? Take(Frame frame)
    {
        uint due = expected;
        expected = frame.Sequence + 1;
        if (frame.Sequence != due || frame.Part.Length > Limits.ClusterMessageBytes - length)
        {
            Forget();
            throw new WireException(frame.Sequence != due
                ? $"frame {frame.Sequence} came in place of frame {due}" : "a message is too long");
        }
        if (frame.IsFirst)
            Forget();
        else if (parts.Count == 0)
            return null;

        parts.Add(frame.Part);
        length += frame.Part.Length;
        try
        {
            return frame.IsLast ? (Assemble(), new Traffic(parts.Count, length + (parts.Count * Frame.HeaderBytes))) : null;
        }
        finally
        {
            if (frame.IsLast)
                Forget();
        }
    }

    private WireMessage Assemble()
    {
        if (parts is [var only])
            return WireCodec.Read(only);
        using var whole = MemoryPool<byte>.Shared.Rent(length);
        int filled = 0;
        foreach (var part in parts)
        {
            part.CopyTo(whole.Memory[filled..]);
            filled += part.Length;
        }
        return WireCodec.Read(whole.Memory[..length]);
    }

    private void Forget()
    {
        parts.Clear();
        length = 0;
    }
}
