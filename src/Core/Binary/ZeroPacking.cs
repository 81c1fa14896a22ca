using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace ActorDecoder.Core;

/// <summary>
/// Leaves out zero bytes, which most of a sparse error's words are. Each eight bytes become one with a bit for each that is
/// not zero, and then those. It is quick enough for every message, which no general compressor is.
/// </summary>
internal static class ZeroPacking
{
    public const int Group = 8;

    // For each mask, the shuffle that gathers its bytes, and the one that puts them back. An index of 0xFF gives zero.
    private static readonly ulong[] Gather = Shuffles((places, rank, place) => places[rank] = place);
    private static readonly ulong[] Scatter = Shuffles((places, rank, place) => places[place] = rank);

    /// <summary>The room that packing so many bytes may need.</summary>
    public static int Room(int bytes) => ((bytes / Group) + 1) * (Group + 1);

    /// <summary>Packs the bytes, with zeros added to fill the last group, and returns the length.</summary>
    public static int Pack(ReadOnlySpan<byte> plain, Span<byte> packed)
    {
        int length = 0;
        for (int at = 0; at < plain.Length; at += Group)
        {
            var group = Load(plain[at..]);
            uint mask = ~Vector128.IsZero(group).ExtractMostSignificantBits() & 0xFF;
            packed[length] = (byte)mask;
            MemoryMarshal.Write(packed[(length + 1)..], Shuffle(group, Gather[mask]));
            length += 1 + Word.Weight(mask);
        }
        return length;
    }

    /// <summary>Fills <paramref name="plain"/>, whose length is a multiple of <see cref="Group"/>.</summary>
    /// <exception cref="WireException">The packed bytes are too few or too many for that.</exception>
    public static void Unpack(ReadOnlySpan<byte> packed, Span<byte> plain)
    {
        int read = 0, at = 0;
        for (; at < plain.Length && read < packed.Length; at += Group)
        {
            uint mask = packed[read];
            MemoryMarshal.Write(plain[at..], Shuffle(Load(packed[(read + 1)..]), Scatter[mask]));
            read += 1 + Word.Weight(mask);
        }
        if (at != plain.Length || read != packed.Length)
            throw new WireException("a packed message has another length than it says");
    }

    private static Vector128<byte> Load(ReadOnlySpan<byte> bytes) =>
        Vector128.CreateScalar(bytes.Length >= Group ? MemoryMarshal.Read<ulong>(bytes) : Padded(bytes)).AsByte();

    private static ulong Padded(ReadOnlySpan<byte> bytes)
    {
        ulong word = 0;
        bytes.CopyTo(MemoryMarshal.AsBytes(new Span<ulong>(ref word)));
        return word;
    }

    private static ulong Shuffle(Vector128<byte> group, ulong places) =>
        Vector128.Shuffle(group, Vector128.CreateScalar(places).AsByte()).AsUInt64().ToScalar();

    private static ulong[] Shuffles(Action<byte[], byte, byte> put) => [.. Enumerable.Range(0, 1 << Group).Select(mask =>
    {
        byte[] places = [.. Enumerable.Repeat(byte.MaxValue, Group)];
        byte rank = 0;
        foreach (int place in Word.Support((uint)mask))
            put(places, rank++, (byte)place);
        return MemoryMarshal.Read<ulong>(places);
    })];
}
