using System.Runtime.InteropServices;

namespace ActorDecoder.Models;

/// <summary>Reads shots of a known length one by one, in any of Stim's formats.</summary>
internal sealed class ShotReader : IDisposable
{
    private readonly InputReader input;
    private readonly ShotLineParser lines;
    private ShotFormat? format;

    // For r8: how many bytes of the next shot have been looked at, and the position in the shot that they lead to.
    private int runBytes, runPosition;

    // For ptb64: the shots of the latest group, and how many of them have been given out.
    private BitMatrix? group;
    private int takenFromGroup = ShotShape.GroupShots;

    /// <param name="stream">The input, which stays open.</param>
    /// <param name="name">Its name in messages.</param>
    /// <param name="format">Its format. Null stands for b8, unless the input starts as text in 01 or dets does.</param>
    /// <param name="shape">What a shot holds.</param>
    public ShotReader(Stream stream, string name, ShotFormat? format, ShotShape shape)
    {
        shape.Check(format);
        this.format = format;
        Shape = shape;
        input = new InputReader(stream, name, isText: format is ShotFormat.ZeroOne or ShotFormat.Hits or ShotFormat.Dets);
        lines = new ShotLineParser(input, shape);
    }

    public ShotShape Shape { get; }

    /// <summary>Overwrites a <see cref="Bits"/> vector with the next shot.</summary>
    public ReadStatus Read(Span<ulong> shot, bool wait, CancellationToken cancel)
    {
        if (format is null)
        {
            var status = input.Peek(1, wait, cancel, out var start);
            if (status != ReadStatus.Read)
                return status;
            format = FormatOf(start);
            if (format != ShotFormat.B8)
                input.TreatAsText();
        }

        return format switch
        {
            ShotFormat.B8 or ShotFormat.Ptb64 when Shape.Bits == 0 => ReadNothing(wait, cancel),
            ShotFormat.B8 => ReadB8(shot, wait, cancel),
            ShotFormat.R8 => ReadR8(shot, wait, cancel),
            ShotFormat.Ptb64 => ReadPtb64(shot, wait, cancel),
            _ => ReadLine(format.Value, shot, wait, cancel),
        };
    }

    public void Dispose() => input.Dispose();

    /// <summary>Tells text from b8 by the bytes that have come, since waiting for more would hold back a lone shot.</summary>
    private static ShotFormat FormatOf(ReadOnlySpan<byte> start)
    {
        const int BytesLookedAt = 256, DigitsThatTell = 16;
        string text = InputFile.Text(start[..Math.Min(start.Length, BytesLookedAt)]).TrimStart('\r', '\n');
        if (text.StartsWith("shot", StringComparison.Ordinal))
            return ShotFormat.Dets;
        bool onlyDigits = text.Length > 0 && !text.AsSpan().ContainsAnyExcept("01\r\n");
        bool isEnough = text.Length >= DigitsThatTell || text.Contains('\n');
        return onlyDigits && isEnough ? ShotFormat.ZeroOne : ShotFormat.B8;
    }

    private ReadStatus ReadLine(ShotFormat textFormat, Span<ulong> shot, bool wait, CancellationToken cancel)
    {
        // Room for every bit with a separator and a space, or for every index with them.
        long bytesForBit = textFormat == ShotFormat.ZeroOne ? 3 : 11;
        int longestLine = (int)Math.Min(Limits.LineBytes + (bytesForBit * Shape.Bits), 1 << 29);
        while (true)
        {
            var status = input.ReadLine(longestLine, wait, cancel, out var line);
            if (status != ReadStatus.Read || lines.TryParse(textFormat, line, shot))
                return status;
        }
    }

    /// <summary>Shots without bits take no bytes in b8 and ptb64, so only an empty input can be right.</summary>
    private ReadStatus ReadNothing(bool wait, CancellationToken cancel)
    {
        var status = input.Peek(1, wait, cancel, out _);
        return status == ReadStatus.Read ? throw input.Error(1, $"the input is not empty, but {Shape.Reason}") : status;
    }

    private ReadStatus ReadB8(Span<ulong> shot, bool wait, CancellationToken cancel)
    {
        int length = (Shape.Bits + 7) / 8;
        var status = input.ReadRecord(length, wait, cancel, out var record);
        if (status != ReadStatus.Read)
            return status;
        if (record.Length != length)
            throw input.Error($"the input ends after {record.Length} of the shot's {length} bytes; {Shape.Reason}");
        if (Shape.Bits % 8 != 0 && record[^1] >> (Shape.Bits % 8) != 0)
            throw input.Error($"a bit past the shot's end is set, so the shots are longer or not in b8; {Shape.Reason}");
        shot.Clear();
        record.CopyTo(MemoryMarshal.AsBytes(shot));
        return status;
    }

    private ReadStatus ReadR8(Span<ulong> shot, bool wait, CancellationToken cancel)
    {
        var status = FindEndOfRuns(wait, cancel);
        if (status != ReadStatus.Read)
            return status;

        input.ReadRecord(runBytes, wait, cancel, out var runs);
        (runBytes, runPosition) = (0, 0);
        shot.Clear();
        int position = 0;
        foreach (byte run in runs[..^1])
        {
            position += run;
            if (run != ShotShape.LongestRun)
                Bits.Flip(shot, position++);
        }
        return status;
    }

    /// <summary>Moves <see cref="runBytes"/> on to the end of the next shot in r8, as far as its bytes have come.</summary>
    private ReadStatus FindEndOfRuns(bool wait, CancellationToken cancel)
    {
        while (true)
        {
            var status = input.Peek(runBytes + 1, wait, cancel, out var bytes);
            if (status != ReadStatus.Read)
                return status;
            if (bytes.Length == runBytes)
                throw input.Error(input.Number + 1, $"the input ends after {runPosition} bits of the shot; {Shape.Reason}");

            while (runBytes < bytes.Length)
            {
                byte run = bytes[runBytes++];
                runPosition += run;
                if (runPosition > Shape.Bits)
                {
                    throw input.Error(
                        input.Number + 1, $"a run passes the shot's end, so the shots are longer or not in r8; {Shape.Reason}");
                }
                if (run == ShotShape.LongestRun)
                    continue;
                if (runPosition == Shape.Bits)
                    return status;
                runPosition++;
            }
        }
    }

    private ReadStatus ReadPtb64(Span<ulong> shot, bool wait, CancellationToken cancel)
    {
        group ??= new BitMatrix(ShotShape.GroupShots, Shape.Bits);
        if (takenFromGroup == ShotShape.GroupShots)
        {
            int length = sizeof(ulong) * Shape.Bits;
            var status = input.ReadRecord(length, wait, cancel, out var record);
            if (status != ReadStatus.Read)
                return status;
            if (record.Length != length)
            {
                throw input.Error(
                    ((input.Number - 1) * ShotShape.GroupShots) + 1,
                    $"the input ends after {record.Length} of the {length} bytes of a group of 64 shots; {Shape.Reason}");
            }

            var shotsOfPosition = MemoryMarshal.Cast<byte, ulong>(record);
            for (int position = 0; position < Shape.Bits; position++)
            {
                foreach (int member in Bits.Support(shotsOfPosition.Slice(position, 1)))
                    Bits.Flip(group[member], position);
            }
            takenFromGroup = 0;
        }

        var next = group[takenFromGroup++];
        shot.Clear();
        next.CopyTo(shot);
        next.Clear();
        return ReadStatus.Read;
    }
}
