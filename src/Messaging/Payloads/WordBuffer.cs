using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ActorDecoder.Messaging;

/// <summary>A growing list of the 32-bit words that all payloads are made of.</summary>
internal sealed class WordBuffer
{
    private uint[] words = [];

    public int Count { get; private set; }

    public ArraySegment<uint> Words => new(words, 0, Count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(uint word)
    {
        var (array, count) = (words, Count);
        if ((uint)count >= (uint)array.Length)
            array = Grow(1);
        array[count] = word;
        Count = count + 1;
    }

    /// <summary>Adds a value whose size is a whole number of words.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Write<T>(T value) where T : unmanaged =>
        Unsafe.WriteUnaligned(ref Unsafe.As<uint, byte>(ref MemoryMarshal.GetReference(Append(Unsafe.SizeOf<T>() / 4))), value);

    /// <summary>Adds <paramref name="count"/> words for the caller to fill in.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<uint> Append(int count)
    {
        var (array, start) = (words, Count);
        if (start + count > array.Length)
            array = Grow(count);
        Count = start + count;
        return new(array, start, count);
    }

    public void Clear() => Count = 0;

    [MethodImpl(MethodImplOptions.NoInlining)]
    private uint[] Grow(int more)
    {
        Array.Resize(ref words, Math.Max(2 * words.Length, Count + Math.Max(more, 4)));
        return words;
    }
}

/// <summary>One shot's value in a payload: a local syndrome, or a word on a view.</summary>
[StructLayout(LayoutKind.Sequential, Pack = 4)]
internal readonly record struct ShotWord<T>(int Shot, T Word) where T : unmanaged;

internal static class Payloads
{
    /// <summary>Reads back the values that <see cref="WordBuffer.Write"/> wrote.</summary>
    public static ReadOnlySpan<T> As<T>(this ArraySegment<uint> words) where T : unmanaged =>
        MemoryMarshal.Cast<uint, T>(words.AsSpan());

    /// <summary>A copy of some values as a payload.</summary>
    public static uint[] From<T>(ReadOnlySpan<T> values) where T : unmanaged => MemoryMarshal.Cast<T, uint>(values).ToArray();
}
