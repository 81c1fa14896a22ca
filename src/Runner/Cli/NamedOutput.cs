namespace ActorDecoder.Runner;

/// <summary>
/// An output whose failures, such as a full disk or a closed pipe, name it as the user did. It never closes what it wraps.
/// </summary>
internal sealed class NamedOutput(Stream inner, string name) : Stream
{
    public override bool CanRead => false;

    public override bool CanSeek => false;

    public override bool CanWrite => true;

    public override long Length => throw new NotSupportedException();

    public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

    /// <summary>
    /// Whether the system refused a write. .NET reports a file past the size limit as an argument out of range.
    /// </summary>
    public static bool IsWriteFailure(Exception e) =>
        e is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException;

    public static IOException Failure(string name, Exception cause) => new($"{name}: cannot be written: {Reason(cause)}", cause);

    /// <summary>The system's reason without the path that .NET appends, which may be a temporary one.</summary>
    public static string Reason(Exception cause) => cause switch
    {
        DirectoryNotFoundException or FileNotFoundException => "its folder does not exist; make it first",
        UnauthorizedAccessException => "permission denied",
        ArgumentOutOfRangeException => "the file is too large",
        _ => cause.Message.Split(" : '")[0].Replace("Broken pipe", "the pipe was closed by its reader", StringComparison.Ordinal),
    };

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        try
        {
            inner.Write(buffer);
        }
        catch (Exception e) when (IsWriteFailure(e))
        {
            throw Failure(name, e);
        }
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Flush() => inner.Flush();

    public override int Read(byte[] buffer, int offset, int count) => throw new NotSupportedException();

    public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

    public override void SetLength(long value) => throw new NotSupportedException();
}
