using System.Globalization;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Text;

namespace ActorDecoder.Runner;

/// <summary>Stim's formats for shots.</summary>
internal enum ShotFormat
{
    /// <summary><c>01</c>: a line of zeros and ones for each shot.</summary>
    ZeroOne,

    /// <summary>Whole bytes for each shot, lowest bit first.</summary>
    B8,

    /// <summary>A line for each shot with the indices of its ones.</summary>
    Hits,
}

/// <summary>Reads shots of a known length, one by one.</summary>
/// <param name="stream">The input, which stays open.</param>
/// <param name="name">Its name in messages.</param>
/// <param name="format">Its format.</param>
/// <param name="bits">The length of a shot.</param>
/// <param name="expected">Why a shot has that length, as a clause for messages.</param>
internal sealed class ShotReader(Stream stream, string name, ShotFormat format, int bits, string expected) : IDisposable
{
    private readonly InputReader input = new(stream, name, isText: format != ShotFormat.B8);

    // Room for every index with a separator and a space, or for every bit with them.
    private readonly int longestLine = (int)Math.Min(Limits.LineBytes + ((format == ShotFormat.Hits ? 11L : 3L) * bits), 1 << 29);

    /// <summary>Overwrites a <see cref="Bits"/> vector with the next shot.</summary>
    public ReadStatus Read(Span<ulong> shot, bool wait, CancellationToken cancel)
    {
        ReadStatus status;
        ReadOnlySpan<byte> text;
        if (format == ShotFormat.B8)
        {
            if ((status = input.ReadRecord(Math.Max(1, (bits + 7) / 8), wait, cancel, out text)) == ReadStatus.Read)
                ParseB8(text, shot);
            return status;
        }
        while ((status = input.ReadLine(longestLine, wait, cancel, out text)) == ReadStatus.Read)
        {
            text = text[Ascii.Trim(text)];
            shot.Clear();
            if (format == ShotFormat.Hits)
                ParseHits(text, shot);
            else if (text.IsEmpty && bits > 0)
                continue;
            else
                ParseZeroOne(text, shot);
            break;
        }
        return status;
    }

    public void Dispose() => input.Dispose();

    private void ParseB8(ReadOnlySpan<byte> record, Span<ulong> shot)
    {
        if (record.Length != (bits + 7) / 8)
            throw input.Error($"the input ends after {record.Length} of the shot's {(bits + 7) / 8} bytes; {expected}");
        if (bits % 8 != 0 && record[^1] >> (bits % 8) != 0)
            throw input.Error($"a bit past the shot's end is set, so the shots are longer or not in b8; {expected}");
        shot.Clear();
        record.CopyTo(MemoryMarshal.AsBytes(shot));
    }

    private void ParseZeroOne(ReadOnlySpan<byte> line, Span<ulong> shot)
    {
        int at = 0;
        if (line.Length == bits && !line.ContainsAnyExceptInRange((byte)'0', (byte)'1'))
        {
            var pieces = MemoryMarshal.Cast<ulong, ushort>(shot);
            for (; at + 16 <= bits; at += 16)
                pieces[at / 16] = (ushort)(Vector128.Create(line[at..]) << 7).ExtractMostSignificantBits();
        }

        // NumPy and spreadsheets put separators between the bits.
        int length = at;
        for (; at < line.Length; at++)
        {
            if (line[at] is (byte)' ' or (byte)'\t' or (byte)',' or (byte)';')
                continue;
            if (line[at] is not ((byte)'0' or (byte)'1'))
                throw input.Error($"column {at + 1} starts {TextScanner.Quote(line[at..])}, but the format 01 has only 0 and 1; see --in-format");
            if (length < bits)
                shot[length >> 6] |= (line[at] & 1UL) << length;
            length++;
        }
        if (length != bits)
            throw input.Error($"the syndrome is too {(length < bits ? "short" : "long")}: it has {length} bits, but {expected}");
    }

    private void ParseHits(ReadOnlySpan<byte> line, Span<ulong> shot)
    {
        if (line.IsEmpty)
            return;
        foreach (var range in line.Split((byte)','))
        {
            // A line of the format 01 must not pass for one index with leading zeros.
            var word = line[range][Ascii.Trim(line[range])];
            if (word is [(byte)'0', _, ..] or [.., 0]
                || !int.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out int index))
                throw input.Error(
                    $"{TextScanner.Quote(word)} is no index; the format hits has whole numbers from 0, with commas between them");
            if (index >= bits)
                throw input.Error($"the index {index} is outside 0 to {bits - 1}: {expected}");
            if (Bits.Get(shot, index))
                throw input.Error($"the index {index} is listed twice");
            Bits.Flip(shot, index);
        }
    }
}
