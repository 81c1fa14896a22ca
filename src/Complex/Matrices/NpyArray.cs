using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace ActorDecoder.Complex;

/// <summary>An array in NumPy's .npy format, read element by element so that its claimed size is never allocated.</summary>
internal sealed partial class NpyArray
{
    private readonly Stream stream;
    private readonly byte[] block = new byte[1 << 14];
    private readonly char kind;
    private readonly int width;
    private readonly bool bigEndian;
    private long unreadBytes;
    private int at, filled;

    /// <summary>Reads the header from a stream of <paramref name="length"/> bytes.</summary>
    public NpyArray(Stream stream, long length, string name)
    {
        (this.stream, Name, unreadBytes) = (stream, name, length);
        string header = ReadHeader();
        if (header.Contains("'|O'", StringComparison.Ordinal))
            throw Error("the array holds pickled Python objects; save a dense array, or use scipy.sparse.save_npz");
        var (type, order, shape) = (TypeKey().Match(header), OrderKey().Match(header), ShapeKey().Match(header));
        if (!type.Success || !order.Success || !shape.Success)
            throw Error("the .npy header does not give a plain dtype, an order and a shape");

        IsColumnMajor = order.Groups[1].Value == "True";
        bigEndian = type.Groups[1].Value == ">";
        kind = type.Groups[2].Value[0];
        width = int.Parse(type.Groups[3].Value, CultureInfo.InvariantCulture) * (kind == 'U' ? 4 : 1);
        if ((kind, width) is not (('b', 1) or ('i' or 'u', 1 or 2 or 4 or 8) or ('f', 2 or 4 or 8) or ('S' or 'U', > 0)))
            throw Error($"the dtype {kind}{width} is not read; use bool, an integer type or a float type");
        Shape = CheckedShape(shape.Groups[1].Captures);
        Count = unreadBytes / width;
    }

    public string Name { get; }

    public int[] Shape { get; }

    public long Count { get; }

    /// <summary>Whether the first index runs fastest, as in Fortran.</summary>
    public bool IsColumnMajor { get; }

    public static bool Starts(ReadOnlySpan<byte> bytes) => bytes is [0x93, ..] && bytes[1..].StartsWith("NUMPY"u8);

    /// <summary>Writes the header of a version 1 array, padded as NumPy pads it.</summary>
    public static void WriteHeader(Stream stream, string dtype, long? length)
    {
        string header = $"{{'descr': '{dtype}', 'fortran_order': False, 'shape': ({(length is null ? "" : $"{length},")}), }}";
        header = header.PadRight(((header.Length + 74) / 64 * 64) - 11) + "\n";
        stream.Write([0x93, .. "NUMPY"u8, 1, 0, (byte)header.Length, 0, .. Encoding.ASCII.GetBytes(header)]);
    }

    public InputException Error(string cause) => new($"{Name}: {cause}");

    public SparseMatrix ReadMatrix()
    {
        if (Shape is not [int rows, int columns])
            throw Error($"the array has {Shape.Length} dimensions, but a matrix has 2; reshape it to a row for each check");
        MatrixBuilder.CheckShape(Name, rows, columns);
        var builder = new MatrixBuilder(Name, firstIndex: 0);
        Span<int> index = stackalloc int[2];
        for (long element = 0; element < Count; element++)
        {
            if (!NextIsOne())
                continue;
            Locate(element, index);
            builder.Add(index[0], index[1]);
        }
        return builder.Build(rows, columns);
    }

    /// <summary>Finds the index, along each axis, of the element that the file holds at a given place.</summary>
    public void Locate(long element, Span<int> index)
    {
        for (int i = 0; i < Shape.Length; i++)
        {
            int axis = IsColumnMajor ? i : Shape.Length - 1 - i;
            index[axis] = (int)(element % Shape[axis]);
            element /= Shape[axis];
        }
    }

    /// <summary>Passes some elements, whatever they hold, and returns this array.</summary>
    public NpyArray Skip(long elements)
    {
        for (long i = 0; i < elements; i++)
            Next();
        return this;
    }

    public string ReadText() =>
        kind is 'S' or 'U' && Count == 1 ? Encoding.Latin1.GetString(Take(width)).Replace("\0", "", StringComparison.Ordinal)
        : throw Error("the array must hold one string");

    public bool NextIsOne()
    {
        double value = Next();
        return MatrixBuilder.IsEntry(value) ? value != 0 : throw Error(MatrixBuilder.NoEntry($"{value}"));
    }

    public int NextInteger(string what, long least, long most)
    {
        double value = Next();
        return double.IsInteger(value) && value >= least && value <= most ? (int)value
            : throw Error($"{what} is {value}; it must be a whole number from {least:N0} to {most:N0}");
    }

    private string ReadHeader()
    {
        var start = Take(8);
        if (!Starts(start) || start[6] is < 1 or > 3)
            throw Error("this is no .npy array of version 1, 2 or 3");
        uint headerBytes = start[6] == 1
            ? BinaryPrimitives.ReadUInt16LittleEndian(Take(2))
            : BinaryPrimitives.ReadUInt32LittleEndian(Take(4));
        if (headerBytes > Limits.NpyHeaderBytes)
            throw Error($"the .npy header claims {headerBytes:N0} bytes; the limit is {Limits.NpyHeaderBytes:N0}");
        return Encoding.Latin1.GetString(Take((int)headerBytes));
    }

    // The shape must account for exactly the bytes that follow the header.
    private int[] CheckedShape(CaptureCollection digits)
    {
        BigInteger[] sides = [.. digits.Select(side => BigInteger.Parse(side.Value, CultureInfo.InvariantCulture))];
        var claimed = sides.Aggregate((BigInteger)width, (product, side) => product * side);
        if (claimed != unreadBytes || sides.Any(side => side > int.MaxValue))
        {
            throw Error($"the shape ({string.Join(", ", sides)}) needs {claimed:N0} bytes, "
                + $"but {unreadBytes:N0} follow the header; the file is truncated or damaged");
        }
        return [.. sides.Select(side => (int)side)];
    }

    private double Next()
    {
        if (at == filled)
        {
            if (kind is 'S' or 'U')
                throw Error("the array holds strings, not numbers");
            (at, filled) = (0, (int)Math.Min(block.Length, unreadBytes));
            Fill(block.AsSpan(0, filled));
        }
        ulong bits = 0;
        for (int i = 0; i < width; i++)
            bits = (bits << 8) | block[at + (bigEndian ? i : width - 1 - i)];
        at += width;
        return (kind, width) switch
        {
            ('f', 2) => (double)BitConverter.UInt16BitsToHalf((ushort)bits),
            ('f', 4) => BitConverter.UInt32BitsToSingle((uint)bits),
            ('f', _) => BitConverter.UInt64BitsToDouble(bits),
            ('i', _) => (long)(bits << (64 - (8 * width))) >> (64 - (8 * width)),
            _ => bits,
        };
    }

    private byte[] Take(int count)
    {
        var bytes = new byte[count];
        Fill(bytes);
        return bytes;
    }

    private void Fill(Span<byte> bytes)
    {
        if (stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) < bytes.Length)
            throw Error("the array is truncated");
        unreadBytes -= bytes.Length;
    }

    [GeneratedRegex("""['"]descr['"]\s*:\s*['"]([<>|=]?)([a-zA-Z])([0-9]{1,2})['"]""")]
    private static partial Regex TypeKey();

    [GeneratedRegex("""['"]fortran_order['"]\s*:\s*(True|False)""")]
    private static partial Regex OrderKey();

    [GeneratedRegex("""['"]shape['"]\s*:\s*\((?>\s*([0-9]{1,30})L?\s*(?:,|(?=\)))){0,8}\s*\)""")]
    private static partial Regex ShapeKey();
}
