using System.Buffers.Binary;

namespace ActorDecoder.Actors;

/// <summary>What some messages cost on the network, without Akka's and TCP's own headers.</summary>
internal readonly record struct Traffic(long Frames, long Bytes)
{
    public static Traffic operator +(Traffic one, Traffic other) => new(one.Frames + other.Frames, one.Bytes + other.Bytes);

    public void AddTo(Overhead overhead)
    {
        overhead.Envelopes += Frames;
        overhead.EnvelopeBytes += Bytes;
    }
}

/// <summary>One message to Akka: a part of one of ours. Akka may drop frames without a word, so they are numbered.</summary>
/// <param name="From">The sender's number.</param>
/// <param name="To">The receiver's. Its successor at the same address has another, and ignores the frame.</param>
/// <param name="Sequence">The count of earlier frames between the two.</param>
/// <param name="IsFirst">Whether it starts a message.</param>
/// <param name="IsLast">Whether it ends one.</param>
/// <param name="Part">The bytes of the message.</param>
internal readonly record struct Frame(int From, int To, uint Sequence, bool IsFirst, bool IsLast, ReadOnlyMemory<byte> Part)
{
    /// <summary>
    /// Akka drops frames above 128,000 bytes. Above 85,000, each of its copies would land in the large object heap.
    /// </summary>
    public const int MostBytes = 80_000;

    public const int HeaderBytes = 13;

    private const int Mark = 4, First = 2, Last = 1;

    public static Frame Read(byte[] bytes)
    {
        if (bytes.Length is < HeaderBytes or > MostBytes || (bytes[0] & ~(First | Last)) != Mark)
            throw new WireException("these bytes are no frame");
        int Field(int index) => BinaryPrimitives.ReadInt32LittleEndian(bytes.AsSpan(1 + (4 * index)));
        return new(Field(0), Field(1), (uint)Field(2), (bytes[0] & First) != 0, (bytes[0] & Last) != 0,
            bytes.AsMemory(HeaderBytes));
    }

    public static byte[] Write(int from, int to, uint sequence, bool isFirst, bool isLast, ReadOnlySpan<byte> part)
    {
        byte[] bytes = GC.AllocateUninitializedArray<byte>(HeaderBytes + part.Length);
        bytes[0] = (byte)(Mark | (isFirst ? First : 0) | (isLast ? Last : 0));
        BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(1), from);
        BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(5), to);
        BinaryPrimitives.WriteUInt32LittleEndian(bytes.AsSpan(9), sequence);
        part.CopyTo(bytes.AsSpan(HeaderBytes));
        return bytes;
    }
}
