using System.Buffers;
using System.Collections.Concurrent;

namespace ActorDecoder.Core;

/// <summary>
/// Reads a stream block by block. A pipe is read ahead on a thread of its own, since nothing else can tell whether
/// a read would block, or break one off.
/// </summary>
internal sealed class BlockSource(Stream stream, string name) : IDisposable
{
    private const int BlockBytes = 1 << 16;
    private const int BlocksAhead = 32;

    // After a block this large the writer is a program in full flow, and a short wait for more makes for fuller batches.
    private const int BulkBytes = 4096;
    private const int BulkWaitMilliseconds = 2;

    private readonly BlockingCollection<Block>? ahead = stream.CanSeek ? null : new(BlocksAhead);
    private readonly CancellationTokenSource disposed = new();
    private ArraySegment<byte> current;
    private Thread? readingAhead;

    /// <summary>
    /// Takes the next block, which is empty at the end and valid until the next call. Without waiting, there may be none yet.
    /// </summary>
    public bool TryRead(bool wait, CancellationToken cancel, out ReadOnlySpan<byte> block)
    {
        cancel.ThrowIfCancellationRequested();
        block = [];
        Block next;
        if (ahead is null)
            next = Read();
        else if (!TryTakeAhead(ahead, wait, cancel, out next))
            return false;

        if (current.Array is { } used)
            ArrayPool<byte>.Shared.Return(used);
        current = next.Bytes;

        // .NET appends the path to the system's reason.
        if (next.Failure is { } failure)
            throw new IOException($"{name}: cannot be read: {failure.Message.Split(" : '")[0]}", failure);
        block = current;
        return true;
    }

    /// <summary>Stops reading ahead. The stream stays open.</summary>
    public void Dispose() => disposed.Cancel();

    private bool TryTakeAhead(BlockingCollection<Block> blocks, bool wait, CancellationToken cancel, out Block next)
    {
        if (readingAhead is null)
        {
            readingAhead = new Thread(() => ReadAhead(blocks)) { IsBackground = true, Name = "input" };
            readingAhead.Start();
        }
        int shortWait = current.Count >= BulkBytes ? BulkWaitMilliseconds : 0;
        return blocks.TryTake(out next, wait ? Timeout.Infinite : shortWait, cancel);
    }

    private Block Read()
    {
        byte[] buffer = ArrayPool<byte>.Shared.Rent(BlockBytes);
        try
        {
            return new Block(new(buffer, 0, stream.Read(buffer)), null);
        }
        catch (Exception e) when (e is IOException or UnauthorizedAccessException or ObjectDisposedException)
        {
            return new Block(new(buffer, 0, 0), e);
        }
    }

    private void ReadAhead(BlockingCollection<Block> blocks)
    {
        try
        {
            Block next;
            do
            {
                next = Read();
                blocks.Add(next, disposed.Token);
            }
            while (next.Bytes.Count > 0);
        }
        catch (OperationCanceledException)
        {
            // Nobody wants the rest.
        }
    }

    private readonly record struct Block(ArraySegment<byte> Bytes, Exception? Failure);
}
