using System.Runtime.CompilerServices;

namespace ActorDecoder.Decoding;

/// <summary>Functions on lanes. The runtime's own exp and log differ between platforms, and a shot's result must not.</summary>
internal static class LaneMath
{
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>Adding 1.5 · 2^23 to a small float leaves its nearest integer in the low bits of the sum.</summary>
    public const float Rounder = 12582912f;

    /// <summary>2^x for |x| &lt; 126, within 0.02%.</summary>
    [MethodImpl(Inline)]
    public static T Exp2<T>(T x) where T : unmanaged, ILanes<T>
    {
        T whole = x + T.Float(Rounder);
        T f = x - (whole - T.Float(Rounder));
        T power = T.Float(1f) + (f * (T.Float(0.6932829f) + (f * (T.Float(0.2422110f) + (f * T.Float(0.0550089f))))));
        return T.AddIntegers(power, whole << 23);
    }

    /// <summary>log2 x for x ≥ 0, within 0.002. It is finite throughout: −127 at zero and 128 at infinity.</summary>
    [MethodImpl(Inline)]
    public static T Log2<T>(T x) where T : unmanaged, ILanes<T>
    {
        const int rootOfHalf = 0x3F3504F3;
        T shifted = T.AddIntegers(x, T.Integer(-rootOfHalf));
        T f = T.AddIntegers(shifted & T.Integer(0x7FFFFF), T.Integer(rootOfHalf)) - T.Float(1f);
        return T.ToFloat(shifted >> 23) + (f * (T.Float(1.4451525f) + (f * (T.Float(-0.7540818f) + (f * T.Float(0.4450700f))))));
    }

    /// <summary>All ones in the lanes that have this bit set.</summary>
    [MethodImpl(Inline)]
    public static T Mask<T>(T value, int bit) where T : unmanaged, ILanes<T> => value << (31 - bit) >> 31;
}
