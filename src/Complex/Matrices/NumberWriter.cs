using System.Globalization;

namespace ActorDecoder.Complex;

/// <summary>Writes lines of whole numbers to a stream, which it leaves open, without a string for each.</summary>
internal sealed class NumberWriter(Stream stream) : IDisposable
{
    private readonly byte[] buffer = new byte[1 << 16];
    private int used;
    private bool inLine;

    public void Text(ReadOnlySpan<byte> text)
    {
        Flush();
        stream.Write(text);
    }

    public void Number(long value)
    {
        MakeRoom();
        if (inLine)
            buffer[used++] = (byte)' ';
        value.TryFormat(buffer.AsSpan(used), out int written, default, CultureInfo.InvariantCulture);
        (used, inLine) = (used + written, true);
    }

    /// <summary>Writes the numbers and ends the line.</summary>
    public void Line(params ReadOnlySpan<long> values)
    {
        foreach (long value in values)
            Number(value);
        MakeRoom();
        (buffer[used++], inLine) = ((byte)'\n', false);
    }

    public void Dispose() => Flush();

    private void MakeRoom()
    {
        if (used > buffer.Length - 32)
            Flush();
    }

    private void Flush()
    {
        int count = used;
        used = 0;
        stream.Write(buffer, 0, count);
    }
}
