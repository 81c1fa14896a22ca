using System.Globalization;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Text;

namespace ActorDecoder.Models;

/// <summary>Parses a line in one of the formats 01, hits and dets.</summary>
/// <param name="input">Where the lines come from, which places an error.</param>
/// <param name="shape">What a shot holds.</param>
internal sealed class ShotLineParser(InputReader input, ShotShape shape)
{
    /// <summary>Overwrites a <see cref="Bits"/> vector with the line's shot, or gives false for a line to skip.</summary>
    public bool TryParse(ShotFormat format, ReadOnlySpan<byte> line, Span<ulong> shot)
    {
        line = line[Ascii.Trim(line)];
        shot.Clear();
        if (line.IsEmpty)
            return format == ShotFormat.Hits || (format == ShotFormat.ZeroOne && shape.Bits == 0);

        if (format == ShotFormat.ZeroOne)
            ParseZeroOne(line, shot);
        else if (format == ShotFormat.Hits)
            ParseHits(line, shot);
        else
            ParseDets(line, shot);
        return true;
    }

    // A line of the format 01 must not pass for one index with leading zeros, and .NET would overlook a zero byte at the end.
    private static bool TryParseIndex(ReadOnlySpan<byte> digits, out int index) =>
        int.TryParse(digits, NumberStyles.None, CultureInfo.InvariantCulture, out index)
        && digits is not ([(byte)'0', _, ..] or [.., 0]);

    private void ParseZeroOne(ReadOnlySpan<byte> line, Span<ulong> shot)
    {
        int bits = shape.Bits;
        int column = 0;
        if (line.Length == bits && !line.ContainsAnyExceptInRange((byte)'0', (byte)'1'))
        {
            // The lowest bit of a digit is its value, so a shift and a gather take sixteen at once.
            var pieces = MemoryMarshal.Cast<ulong, ushort>(shot);
            for (; column + 16 <= bits; column += 16)
                pieces[column / 16] = (ushort)(Vector128.Create(line[column..]) << 7).ExtractMostSignificantBits();
        }

        int length = column;
        for (; column < line.Length; column++)
        {
            // NumPy and spreadsheets put separators between the bits.
            if (line[column] is (byte)' ' or (byte)'\t' or (byte)',' or (byte)';')
                continue;
            if (line[column] is not ((byte)'0' or (byte)'1'))
            {
                throw input.Error($"column {column + 1} starts {TextScanner.Quote(line[column..])}, "
                    + "but the format 01 has only 0 and 1; see --in-format");
            }
            if (length < bits && line[column] == '1')
                Bits.Flip(shot, length);
            length++;
        }
        if (length != bits)
        {
            string fault = length < bits ? "short" : "long";
            throw input.Error($"the {shape.Noun} is too {fault}: it has {length} bits, but {shape.Reason}");
        }
    }

    private void ParseHits(ReadOnlySpan<byte> line, Span<ulong> shot)
    {
        foreach (var range in line.Split((byte)','))
        {
            var item = line[range][Ascii.Trim(line[range])];
            if (!TryParseIndex(item, out int index))
            {
                throw input.Error(
                    $"{TextScanner.Quote(item)} is no index; the format hits has whole numbers from 0, with commas between them");
            }
            if (index >= shape.Bits)
                throw input.Error($"the index {index} is outside 0 to {shape.Bits - 1}: {shape.Reason}");
            if (Bits.Get(shot, index))
                throw input.Error($"the index {index} is listed twice");
            Bits.Flip(shot, index);
        }
    }

    private void ParseDets(ReadOnlySpan<byte> line, Span<ulong> shot)
    {
        if (!line.StartsWith("shot"u8))
            throw input.Error($"the line starts {TextScanner.Quote(line)}, but a line of the format dets starts with shot");
        line = line["shot".Length..];
        foreach (var range in line.SplitAny(" \t"u8))
        {
            var item = line[range];
            if (item.IsEmpty)
                continue;
            if (item[0] is not ((byte)'D' or (byte)'M' or (byte)'L') || !TryParseIndex(item[1..], out int index))
                throw input.Error($"{TextScanner.Quote(item)} names no bit; the format dets has names such as D5 and L0");

            // `stim detect` writes the observables in this format without being asked.
            bool isObservable = item[0] == 'L';
            if (isObservable && shape.Observables == 0)
                continue;
            if (index >= (isObservable ? shape.Observables : shape.OwnBits))
                throw input.Error($"there is no {(char)item[0]}{index}: {shape.Reason}");
            int bit = isObservable ? shape.OwnBits + index : index;
            if (Bits.Get(shot, bit))
                throw input.Error($"{(char)item[0]}{index} is listed twice");
            Bits.Flip(shot, bit);
        }
    }
}
