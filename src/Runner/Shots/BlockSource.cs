using System.Buffers;
using System.Collections.Concurrent;

namespace ActorDecoder.Runner;

/// <summary>
/// Reads a stream block by block. A pipe is read ahead on a thread of its own, since nothing else can tell whether
/// a read would block, or break one off.
/// </summary>
internal sealed class BlockSource(Stream stream, string name) : IDisposable
{
    private const int BlockBytes = 1 << 16, BlocksAhead = 32;

    // After a block this large the writer is a program in full flow, and a short wait for more makes for fuller batches.
    private const int BulkBytes = 4096, BulkWaitMilliseconds = 2;

    private readonly BlockingCollection<(ArraySegment<byte> Block, Exception? Failure)>? ahead = stream.CanSeek ? null
        : new(BlocksAhead);
    private readonly CancellationTokenSource disposed = new();
    private ArraySegment<byte> current;
    private Thread? pump;

    /// <summary>
    /// Takes the next block, which is empty at the end and valid until the next call. Without waiting, there may be none yet.
    /// </summary>
    public bool TryRead(bool wait, CancellationToken cancel, out ReadOnlySpan<byte> block)
    {
        cancel.ThrowIfCancellationRequested();
        if (ahead is not null && pump is null)
            (pump = new Thread(Pump) { IsBackground = true, Name = "input" }).Start(disposed.Token);

        (ArraySegment<byte> Block, Exception? Failure) next;
        block = [];
        if (ahead is null)
            next = Read();
        else if (!ahead.TryTake(out next, wait ? Timeout.Infinite : current.Count >= BulkBytes ? BulkWaitMilliseconds : 0, cancel))
            return false;
        if (current.Array is { } used)
            ArrayPool<byte>.Shared.Return(used);
        block = current = next.Block;
        return next.Failure is { } e ? throw new IOException($"{name}: cannot be read: {NamedOutput.Reason(e)}", e) : true;
    }

    /// <summary>Stops reading ahead. The stream stays open.</summary>
    public void Dispose() => disposed.Cancel();

    private (ArraySegment<byte> Block, Exception? Failure) Read()
    {
        byte[] buffer = ArrayPool<byte>.Shared.Rent(BlockBytes);
        try
        {
            return (new(buffer, 0, stream.Read(buffer)), null);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ObjectDisposedException)
        {
            return (new(buffer, 0, 0), e);
        }
    }

    private void Pump(object? token)
    {
        try
        {
            for (bool more = true; more;)
            {
                var next = Read();
                more = next.Block.Count > 0;
                ahead!.Add(next, (CancellationToken)token!);
            }
        }
        catch (OperationCanceledException)
        {
            // Nobody wants the rest.
        }
    }
}
