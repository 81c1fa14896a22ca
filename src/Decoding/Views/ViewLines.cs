using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace ActorDecoder.Decoding;

/// <summary>The rows, or the columns, of a view: its lines in one direction.</summary>
internal sealed class ViewLines<T> where T : unmanaged, IBinaryInteger<T>
{
    private readonly T[] masks;
    private readonly byte[] lineOfSquare;

    private ViewLines(int count, int length, int lineStride, int squareStride)
    {
        (Count, Length, LineStride, SquareStride) = (count, length, lineStride, squareStride);
        masks = new T[count];
        lineOfSquare = new byte[count * length];
        for (int line = 0; line < count; line++)
        {
            for (int i = 0; i < length; i++)
            {
                masks[line] |= T.One << ((line * lineStride) + (i * squareStride));
                lineOfSquare[(line * lineStride) + (i * squareStride)] = (byte)line;
            }
        }
    }

    public int Count { get; }

    public int Length { get; }

    /// <summary>The distance in bits from one line to the next.</summary>
    public int LineStride { get; }

    /// <summary>The distance in bits from one square of a line to the next.</summary>
    public int SquareStride { get; }

    private static bool HasBitGather
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => typeof(T) == typeof(ulong) && Bmi2.X64.IsSupported;
    }

    public static ViewLines<T> Rows(int degreeA, int degreeB) => new(degreeA, degreeB, degreeB, 1);

    public static ViewLines<T> Columns(int degreeA, int degreeB) => new(degreeB, degreeA, 1, degreeB);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Mask(int line) => masks[line];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int LineOf(int square) => lineOfSquare[square];

    /// <summary>One line of a view, as consecutive bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint Read(T view, int line)
    {
        if (HasBitGather)
            return (uint)Bmi2.X64.ParallelBitExtract(Word.Low(view), Word.Low(masks[line]));
        uint bits = 0;
        foreach (int offset in Word.Support((view & masks[line]) >> (line * LineStride)))
            bits |= 1u << (offset / SquareStride);
        return bits;
    }

    /// <summary>The view that has these bits on one line.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Place(uint bits, int line)
    {
        if (HasBitGather)
            return Word.Of<T>(Bmi2.X64.ParallelBitDeposit(bits, Word.Low(masks[line])));
        T view = T.Zero;
        foreach (int i in Word.Support(bits))
            view |= T.One << (i * SquareStride);
        return view << (line * LineStride);
    }

    /// <summary>The number of lines that are not zero: the paper's ‖·‖.</summary>
    public int Norm(T view)
    {
        int norm = 0;
        foreach (T mask in masks)
            norm += Word.OneIfSet(view & mask);
        return norm;
    }
}
