using System.Text;

namespace ActorDecoder.Runner;

internal enum ReadStatus
{
    Read,

    /// <summary>The caller would not wait, and the rest has not come yet.</summary>
    Pending,
    End,
}

/// <summary>Streams an input as records of bytes, or as lines of UTF-8 whatever its encoding and line ends.</summary>
/// <param name="stream">The input, which stays open.</param>
/// <param name="name">Its name in messages.</param>
/// <param name="isText">Whether it is read by lines.</param>
internal sealed class InputReader(Stream stream, string name, bool isText) : IDisposable
{
    private readonly BlockSource source = new(stream, name);
    private byte[] buffer = new byte[1 << 12];
    private char[] characters = [];
    private int start, end, searched;
    private Decoder? transcoder;
    private bool ended, afterReturn;

    /// <summary>The encoding of a text, once its first line is read.</summary>
    public Encoding? Encoding { get; private set; }

    /// <summary>The number of the last line or record read, from 1.</summary>
    public long Number { get; private set; }

    /// <summary>Whether the last line read had no line end.</summary>
    public bool IsUnterminated { get; private set; }

    private Span<byte> Unread => buffer.AsSpan(start, end - start);

    public InputException Error(string cause) => new($"{name}: {(isText ? "line" : "shot")} {Number}: {cause}");

    /// <summary>Takes a line without its end, valid until the next call.</summary>
    public ReadStatus ReadLine(int limit, bool wait, CancellationToken cancel, out ReadOnlySpan<byte> line)
    {
        for (line = []; ;)
        {
            // The '\n' of a "\r\n" may come late, and waiting for it would hold back the answer to the line.
            if (afterReturn && start < end)
                (start, afterReturn) = (start + (buffer[start] == '\n' ? 1 : 0), false);
            int found = Encoding is null ? -1 : Unread[searched..].IndexOfAny((byte)'\n', (byte)'\r');
            int length = found >= 0 ? searched + found : Encoding is null ? 0 : Unread.Length;
            if (found >= 0 || length > limit || (ended && length > 0))
            {
                Number++;
                line = length <= limit ? Unread[..length]
                    : throw Error($"the line is longer than {limit:N0} bytes, so the file is of another kind");
                (IsUnterminated, afterReturn, searched) = (found < 0, found >= 0 && Unread[length] == '\r', 0);
                start += length + (found < 0 ? 0 : 1);
                return ReadStatus.Read;
            }
            searched = length;
            if (ended || !Fill(wait, cancel))
                return ended ? ReadStatus.End : ReadStatus.Pending;
        }
    }

    /// <summary>Takes a record of <paramref name="length"/> bytes, or a shorter last one.</summary>
    public ReadStatus ReadRecord(int length, bool wait, CancellationToken cancel, out ReadOnlySpan<byte> record)
    {
        record = [];
        while (Unread.Length < length && !ended)
        {
            if (!Fill(wait, cancel))
                return ReadStatus.Pending;
        }
        if (Unread.IsEmpty)
            return ReadStatus.End;
        record = Unread[..Math.Min(length, Unread.Length)];
        start += record.Length;
        Number++;
        return ReadStatus.Read;
    }

    public void Dispose() => source.Dispose();

    private bool Fill(bool wait, CancellationToken cancel)
    {
        if (!source.TryRead(wait, cancel, out var block))
            return false;
        ended = block.IsEmpty;
        Append(block);

        // Four bytes show the encoding, but a short first line must be answered without waiting for more.
        if (isText && Encoding is null && (ended || Unread.Length >= 4 || !Unread.ContainsAnyExceptInRange((byte)1, (byte)127)))
        {
            (Encoding, int mark) = InputFile.DetectEncoding(Unread);
            byte[] sofar = [.. Unread[mark..]];
            (end, transcoder) = (start, Encoding == Encoding.UTF8 ? null : Encoding.GetDecoder());
            Append(sofar);
        }
        return true;
    }

    private void Append(ReadOnlySpan<byte> block)
    {
        int room = transcoder is null ? block.Length : (2 * block.Length) + 16;
        if (end + room > buffer.Length)
        {
            byte[] target = Unread.Length + room > buffer.Length ? new byte[2 * (Unread.Length + room)] : buffer;
            Unread.CopyTo(target);
            (buffer, start, end) = (target, 0, end - start);
        }
        if (transcoder is null)
        {
            block.CopyTo(buffer.AsSpan(end));
            end += block.Length;
            return;
        }
        if (characters.Length < block.Length + 4)
            characters = new char[block.Length + 4];
        end += Encoding.UTF8.GetBytes(characters.AsSpan(0, transcoder.GetChars(block, characters, flush: ended)), buffer.AsSpan(end));
    }
}
