using System.Buffers;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;

namespace ActorDecoder.Core;

/// <summary>Bytes from another node broke the format, or some of them never came.</summary>
internal sealed class WireException(string message, Exception? inner = null) : Exception(message, inner);

/// <summary>
/// Reads another node's bytes. Every count is held against the bytes that are left before anything is allocated for it.
/// </summary>
internal sealed class WireReader(ReadOnlyMemory<byte> bytes)
{
    private const int LongestText = 4096;

    private int position;

    public int Left => bytes.Length - position;

    public long Long(long most = long.MaxValue)
    {
        var span = bytes.Span;
        long value = 0;
        for (int shift = 0; shift < 63 && position < span.Length; shift += 7)
        {
            byte next = span[position++];
            value |= (long)(next & 0x7F) << shift;
            if (next < 0x80)
                return value <= most ? value : throw new WireException($"a number is {value}, where the most is {most}");
        }
        throw new WireException("a number does not end");
    }

    public int Int(int most = int.MaxValue) => (int)Long(most);

    public bool Flag() => Long(1) == 1;

    /// <summary>The number of items that follow, each of which takes at least <paramref name="bytesEach"/>.</summary>
    public int Count(int bytesEach, int most = int.MaxValue) => Int(Math.Min(most, Left / bytesEach));

    public T Choice<T>() where T : struct, Enum
    {
        var value = Unsafe.BitCast<int, T>(Int());
        return Enum.IsDefined(value) ? value : throw new WireException($"{value} is no {typeof(T).Name}");
    }

    public T Raw<T>() where T : unmanaged => MemoryMarshal.Read<T>(Take(Unsafe.SizeOf<T>()));

    public T[] Array<T>(int most = int.MaxValue) where T : unmanaged
    {
        var values = GC.AllocateUninitializedArray<T>(Count(Unsafe.SizeOf<T>(), most));
        Fill<T>(values);
        return values;
    }

    public void Fill<T>(Span<T> values) where T : unmanaged
    {
        var target = MemoryMarshal.AsBytes(values);
        Take(target.Length).CopyTo(target);
    }

    /// <summary>Text that is safe to print: without control characters, and cut short if it is long.</summary>
    public string Text()
    {
        var text = Take(Count(1));
        return string.Concat(
            Encoding.UTF8.GetString(text[..Math.Min(text.Length, LongestText)]).Select(c => char.IsControl(c) ? ' ' : c));
    }

    public T[] List<T>(int most, Func<WireReader, T> read)
    {
        var items = new T[Count(1, most)];
        for (int i = 0; i < items.Length; i++)
            items[i] = read(this);
        return items;
    }

    /// <summary>Unpacks all that is left into a borrowed buffer, and reads that.</summary>
    public T Packed<T>(Func<WireReader, T> read)
    {
        int length = Int((int)Math.Min(Limits.ClusterMessageBytes, (long)Left * ZeroPacking.Group));
        int padded = (length + ZeroPacking.Group - 1) / ZeroPacking.Group * ZeroPacking.Group;
        using var plain = MemoryPool<byte>.Shared.Rent(padded);
        ZeroPacking.Unpack(Take(Left), plain.Memory.Span[..padded]);
        return read(new WireReader(plain.Memory[..length]));
    }

    private ReadOnlySpan<byte> Take(int count)
    {
        if (count > Left)
            throw new WireException("a message ends early");
        position += count;
        return bytes.Span.Slice(position - count, count);
    }
}
