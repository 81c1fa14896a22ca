using System.Buffers.Binary;

namespace ActorDecoder.Actors;

/// <summary>The first record of a <see cref="Link"/>. It starts with a zero byte, which no message of Akka's does.</summary>
/// <param name="From">The number of the node that connects.</param>
/// <param name="To">That of the node it wants. A later node at the same address has another, and closes the connection.</param>
internal readonly record struct LinkOpening(int From, int To)
{
    private const int FromAt = 1, ToAt = FromAt + sizeof(int), Length = ToAt + sizeof(int);

    public static LinkOpening? TryRead(ReadOnlySpan<byte> record)
    {
        if (record.Length != Length || record[0] != 0)
            return null;
        return new(
            From: BinaryPrimitives.ReadInt32LittleEndian(record[FromAt..]),
            To: BinaryPrimitives.ReadInt32LittleEndian(record[ToAt..]));
    }

    public byte[] ToBytes()
    {
        var bytes = new byte[Length];
        BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(FromAt), From);
        BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(ToAt), To);
        return bytes;
    }
}
