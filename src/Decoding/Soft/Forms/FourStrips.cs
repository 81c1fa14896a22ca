using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;

namespace ActorDecoder.Decoding;

/// <summary>
/// All beliefs about one square in the 16 places of a block: either a strip for each class, or a word for each place.
/// </summary>
internal readonly record struct FourStrips(
    Vector128<byte> First, Vector128<byte> Second, Vector128<byte> Third, Vector128<byte> Fourth)
{
    /// <summary>Turns a strip for each class into a word for each place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public FourStrips Interleaved()
    {
        Vector128<byte> evenLow = ZipLow(First, Third), evenHigh = ZipHigh(First, Third);
        Vector128<byte> oddLow = ZipLow(Second, Fourth), oddHigh = ZipHigh(Second, Fourth);
        return new(ZipLow(evenLow, oddLow), ZipHigh(evenLow, oddLow), ZipLow(evenHigh, oddHigh), ZipHigh(evenHigh, oddHigh));
    }

    /// <summary>From a word for each place, the strip of the bytes that start at one bit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector128<byte> ByteOfEachWord(int shift)
    {
        var lowByte = Vector128.Create((int)byte.MaxValue);
        Vector128<int> first = (First.AsInt32() >> shift) & lowByte, second = (Second.AsInt32() >> shift) & lowByte;
        Vector128<int> third = (Third.AsInt32() >> shift) & lowByte, fourth = (Fourth.AsInt32() >> shift) & lowByte;
        return Sse2.IsSupported
            ? Sse2.PackUnsignedSaturate(Sse2.PackSignedSaturate(first, second), Sse2.PackSignedSaturate(third, fourth))
            : Vector128.Narrow(Vector128.Narrow(first, second), Vector128.Narrow(third, fourth)).AsByte();
    }

    /// <summary>The bytes of the lower halves of two vectors, in turns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<byte> ZipLow(Vector128<byte> one, Vector128<byte> other) =>
        Sse2.IsSupported ? Sse2.UnpackLow(one, other)
        : AdvSimd.Arm64.IsSupported ? AdvSimd.Arm64.ZipLow(one, other)
        : (Vector128.WidenLower(one) | (Vector128.WidenLower(other) << 8)).AsByte();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<byte> ZipHigh(Vector128<byte> one, Vector128<byte> other) =>
        Sse2.IsSupported ? Sse2.UnpackHigh(one, other)
        : AdvSimd.Arm64.IsSupported ? AdvSimd.Arm64.ZipHigh(one, other)
        : (Vector128.WidenUpper(one) | (Vector128.WidenUpper(other) << 8)).AsByte();
}
