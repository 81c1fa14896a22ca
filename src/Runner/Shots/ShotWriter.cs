using System.Buffers;
using System.Globalization;
using System.Runtime.InteropServices;

namespace ActorDecoder.Runner;

/// <summary>Writes shots in Stim's formats.</summary>
internal static class ShotWriter
{
    public static void Write(ArrayBufferWriter<byte> output, ShotFormat format, ReadOnlySpan<ulong> shot, int bits)
    {
        if (format == ShotFormat.B8)
        {
            output.Write(MemoryMarshal.AsBytes(shot)[..((bits + 7) / 8)]);
            return;
        }
        if (format == ShotFormat.ZeroOne)
        {
            var line = output.GetSpan(bits + 1)[..bits];
            line.Fill((byte)'0');
            foreach (int bit in Bits.Support(shot))
                line[bit] = (byte)'1';
            output.Advance(bits);
        }
        else
        {
            int separator = 0;
            foreach (int bit in Bits.Support(shot))
            {
                var room = output.GetSpan(12);
                room[0] = (byte)',';
                bit.TryFormat(room[separator..], out int digits, default, CultureInfo.InvariantCulture);
                output.Advance(separator + digits);
                separator = 1;
            }
        }
        output.Write("\n"u8);
    }
}
