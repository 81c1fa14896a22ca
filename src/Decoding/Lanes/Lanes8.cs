using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static ActorDecoder.Decoding.LaneMath;

namespace ActorDecoder.Decoding;

/// <summary>The lanes of AVX2.</summary>
internal readonly struct Lanes8(Vector256<float> floats) : ILanes<Lanes8>
{
    private readonly Vector256<float> floats = floats;

    public static int Count => Vector256<float>.Count;

    [MethodImpl(Inline)]
    public static Lanes8 Float(float value) => new(Vector256.Create(value));

    [MethodImpl(Inline)]
    public static Lanes8 Integer(int value) => new(Vector256.Create(value).AsSingle());

    [MethodImpl(Inline)]
    public static Lanes8 operator +(Lanes8 left, Lanes8 right) => new(left.floats + right.floats);

    [MethodImpl(Inline)]
    public static Lanes8 operator -(Lanes8 left, Lanes8 right) => new(left.floats - right.floats);

    [MethodImpl(Inline)]
    public static Lanes8 operator *(Lanes8 left, Lanes8 right) => new(left.floats * right.floats);

    [MethodImpl(Inline)]
    public static Lanes8 operator /(Lanes8 left, Lanes8 right) => new(left.floats / right.floats);

    [MethodImpl(Inline)]
    public static Lanes8 operator &(Lanes8 left, Lanes8 right) => new(left.floats & right.floats);

    [MethodImpl(Inline)]
    public static Lanes8 operator |(Lanes8 left, Lanes8 right) => new(left.floats | right.floats);

    [MethodImpl(Inline)]
    public static Lanes8 operator ^(Lanes8 left, Lanes8 right) => new(left.floats ^ right.floats);

    [MethodImpl(Inline)]
    public static Lanes8 operator <<(Lanes8 value, int bits) => new((value.floats.AsInt32() << bits).AsSingle());

    [MethodImpl(Inline)]
    public static Lanes8 operator >>(Lanes8 value, int bits) => new((value.floats.AsInt32() >> bits).AsSingle());

    [MethodImpl(Inline)]
    public static Lanes8 ToFloat(Lanes8 integers) => new(Vector256.ConvertToSingle(integers.floats.AsInt32()));

    [MethodImpl(Inline)]
    public static Lanes8 Clamp(Lanes8 value, Lanes8 least, Lanes8 most) =>
        new(Vector256.MinNative(Vector256.MaxNative(value.floats, least.floats), most.floats));

    [MethodImpl(Inline)]
    public static Lanes8 AddIntegers(Lanes8 left, Lanes8 right) =>
        new((left.floats.AsInt32() + right.floats.AsInt32()).AsSingle());

    [MethodImpl(Inline)]
    public static Lanes8 MultiplyIntegers(Lanes8 left, Lanes8 right) =>
        new((left.floats.AsInt32() * right.floats.AsInt32()).AsSingle());
}
